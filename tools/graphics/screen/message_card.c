// SPDX-License-Identifier: GPL-2.0-only
/*
 * The least of a DRM client: one dumb buffer on the panel's one CRTC. Under a master the owner's
 * FBIOBLANK would be dropped without a trace. So it is master only while it asks for a change,
 * and not while the panel makes it.
 */
#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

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

static void set_property(const struct card *card, guint32 object, const char *name, guint64 value)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(card->fd, object,
								  DRM_MODE_OBJECT_ANY);

	for (guint32 i = 0; all && i < all->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(card->fd, all->props[i]);

		if (property && !strcmp(property->name, name))
			drmModeAtomicAddProperty(card->request, object, property->prop_id, value);
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
}

/* It lights the panel. That has only one mode, so a lit one does not blink. */
static bool make_request(struct card *card)
{
	drmModeRes *resources = drmModeGetResources(card->fd);
	drmModePlaneRes *planes = drmModeGetPlaneResources(card->fd);
	drmModeConnector *connector = resources ?
		drmModeGetConnector(card->fd, *resources->connectors) : NULL;
	guint32 mode;

	if (!planes || !connector || !connector->count_modes ||
	    drmModeCreatePropertyBlob(card->fd, connector->modes, sizeof(drmModeModeInfo), &mode))
		return false;
	card->crtc = *resources->crtcs;
	card->request = drmModeAtomicAlloc();
	set_property(card, connector->connector_id, "CRTC_ID", card->crtc);
	set_property(card, card->crtc, "MODE_ID", mode);
	set_property(card, card->crtc, "ACTIVE", 1);
	set_property(card, *planes->planes, "CRTC_ID", card->crtc);
	set_property(card, *planes->planes, "FB_ID", card->framebuffer);
	set_property(card, *planes->planes, "CRTC_W", card->panel->width);
	set_property(card, *planes->planes, "CRTC_H", card->panel->height);
	set_property(card, *planes->planes, "SRC_X", 0);
	set_property(card, *planes->planes, "SRC_Y", 0);
	set_property(card, *planes->planes, "SRC_W", card->panel->width << 16);
	set_property(card, *planes->planes, "SRC_H", card->panel->height << 16);
	drmModeFreeConnector(connector);
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(resources);
	return true;
}

/* Return false if another program is its master. */
bool card_open(struct card *card, const struct panel *panel)
{
	*card = (struct card){ panel, open(panel->card, O_RDWR | O_CLOEXEC) };
	if (card->fd < 0)
		die_errno("open", panel->card);
	if (drmSetMaster(card->fd))
		return false;
	if (drmSetClientCap(card->fd, DRM_CLIENT_CAP_ATOMIC, 1) || !make_buffer(card) ||
	    !make_request(card))
		die_errno("show a message on", card->panel->card);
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

/* Return whether the buffer's pixels have been shown. */
static bool commit(const struct card *card, bool only_if_shown)
{
	const guint32 flags = DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_PAGE_FLIP_EVENT;
	struct drm_event_vblank event;
	int error = -1;

	if (drmSetMaster(card->fd))
		return false;
	if (!only_if_shown || card_is_shown(card))
		error = drmModeAtomicCommit(card->fd, card->request,
					    flags | DRM_MODE_ATOMIC_NONBLOCK, NULL);
	/* A picture of /dev/fbN is still on its way. */
	if (error == -EBUSY)
		error = drmModeAtomicCommit(card->fd, card->request, flags, NULL);
	if (!card->stays_master)
		drmDropMaster(card->fd);
	return !error && read(card->fd, &event, sizeof(event)) > 0;
}

bool card_show(const struct card *card)
{
	return commit(card, false);
}

/* This does nothing, and returns false, if the buffer has been displaced. */
bool card_update(const struct card *card)
{
	return commit(card, true);
}

void card_drop_master(const struct card *card)
{
	drmDropMaster(card->fd);
}

/* The mapping would keep the card open. */
void card_close(const struct card *card)
{
	munmap(card->pixels, card->size);
	close(card->fd);
}
