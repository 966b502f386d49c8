// SPDX-License-Identifier: GPL-2.0-only
/*
 * The least of a DRM client: one dumb buffer on the panel's one CRTC. It is master only while it
 * makes a change, because under a master the owner's FBIOBLANK would be dropped without a trace.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "graphics/screen/message_card.h"
#include "lib/report.h"

static bool make_buffer(struct card *card)
{
	struct drm_mode_create_dumb dumb = {
		.width = card->panel->width, .height = card->panel->height, .bpp = 32
	};
	struct drm_mode_map_dumb map = {};

	if (drmIoctl(card->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) ||
	    drmModeAddFB(card->fd, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle,
			 &card->framebuffer))
		return false;
	map.handle = dumb.handle;
	if (drmIoctl(card->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return false;
	card->pixels = mmap(NULL, dumb.size, PROT_WRITE, MAP_SHARED, card->fd, map.offset);
	card->pitch = dumb.pitch;
	card->size = dumb.size;
	return card->pixels != MAP_FAILED;
}

/* Return false if another program is its master. */
bool card_open(struct card *card, const struct panel *panel)
{
	drmModeRes *resources;

	*card = (struct card){ panel, open(panel->card, O_RDWR | O_CLOEXEC) };
	if (card->fd < 0)
		die_errno("open", panel->card);
	if (drmSetMaster(card->fd))
		return false;
	resources = drmModeGetResources(card->fd);
	if (!resources || !make_buffer(card))
		die_errno("show a message on", panel->card);
	card->crtc = *resources->crtcs;
	card->connector = *resources->connectors;
	drmModeFreeResources(resources);
	return true;
}

void card_fill(const struct card *card, const struct bitmap *glass)
{
	for (int y = 0; y < glass->height; y++)
		for (int x = 0; x < glass->width; x++)
			card->pixels[y * card->pitch / sizeof(guint32) + x] =
				bitmap_get(glass, x, y) == LIT ? G_MAXUINT32 : 0;
}

/* Blanking, unblanking and panning /dev/fbN all put that in our buffer's place. */
bool card_is_shown(const struct card *card)
{
	drmModeCrtc *crtc = drmModeGetCrtc(card->fd, card->crtc);
	bool shown = crtc && crtc->buffer_id == card->framebuffer;

	drmModeFreeCrtc(crtc);
	return shown;
}

static void finish_change(const struct card *card)
{
	if (!card->stays_master)
		drmDropMaster(card->fd);
}

/* This lights the panel. The mode stays as it is, if there is one, so the panel does not blink. */
bool card_show(const struct card *card)
{
	guint32 connector_id = card->connector;
	drmModeConnector *connector;
	drmModeCrtc *crtc;
	bool shown;

	if (drmSetMaster(card->fd))
		return false;
	crtc = drmModeGetCrtc(card->fd, card->crtc);
	connector = drmModeGetConnector(card->fd, connector_id);
	shown = crtc && connector && connector->count_modes &&
		!drmModeSetCrtc(card->fd, card->crtc, card->framebuffer, 0, 0, &connector_id, 1,
				crtc->mode_valid ? &crtc->mode : connector->modes);
	finish_change(card);
	drmModeFreeCrtc(crtc);
	drmModeFreeConnector(connector);
	return shown;
}

/* Return false if the buffer is not shown, or else once its new pixels are. */
bool card_update(const struct card *card)
{
	struct drm_event_vblank event;
	bool flipped;

	if (drmSetMaster(card->fd))
		return false;
	flipped = card_is_shown(card) && !drmModePageFlip(card->fd, card->crtc, card->framebuffer,
							  DRM_MODE_PAGE_FLIP_EVENT, NULL);
	finish_change(card);
	return flipped && read(card->fd, &event, sizeof(event)) > 0;
}

void card_drop_master(struct card *card)
{
	card->stays_master = false;
	finish_change(card);
}

/* The mapping would keep the card open. */
void card_close(const struct card *card)
{
	munmap(card->pixels, card->size);
	close(card->fd);
}
