// SPDX-License-Identifier: GPL-2.0-only
/* The least of a DRM client: one dumb buffer on the panel's one CRTC. */

/* The offset of a buffer's mapping may need more than 32 bits. */
#undef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64

#include <drm.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "graphics/screen/message_card.h"
#include "lib/report.h"

static void ask(const struct card *card, unsigned int request, void *argument)
{
	while (ioctl(card->fd, request, argument))
		if (errno != EINTR && errno != EAGAIN)
			die_errno("show a message on", card->panel->card);
}

/* Return false if another program is its master. */
bool card_open(struct card *card, const struct panel *panel)
{
	*card = (struct card){ panel, open(panel->card, O_RDWR | O_CLOEXEC) };
	if (card->fd < 0)
		die_errno("open", panel->card);
	if (!ioctl(card->fd, DRM_IOCTL_SET_MASTER, NULL))
		return true;
	close(card->fd);
	return false;
}

static void make_buffer(struct card *card, int width, int height)
{
	struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = 32 };
	struct drm_mode_fb_cmd framebuffer = {
		.width = width, .height = height, .bpp = 32, .depth = 24
	};
	struct drm_mode_map_dumb map = {};
	void *pixels;

	ask(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	framebuffer.handle = dumb.handle;
	framebuffer.pitch = dumb.pitch;
	ask(card, DRM_IOCTL_MODE_ADDFB, &framebuffer);
	map.handle = dumb.handle;
	ask(card, DRM_IOCTL_MODE_MAP_DUMB, &map);
	pixels = mmap(NULL, dumb.size, PROT_WRITE, MAP_SHARED, card->fd, map.offset);
	if (pixels == MAP_FAILED)
		die_errno("map", card->panel->card);
	card->framebuffer = framebuffer.fb_id;
	card->pixels = pixels;
	card->pitch = dumb.pitch;
	card->size = dumb.size;
}

/* The mode stays as it is, if there is one, so the panel does not blink. */
static void set_crtc(const struct card *card)
{
	struct drm_mode_get_connector connector = {};
	struct drm_mode_crtc crtc = {};
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&crtc.crtc_id,
		.connector_id_ptr = (uintptr_t)&connector.connector_id,
		.count_crtcs = 1,
		.count_connectors = 1,
	};

	ask(card, DRM_IOCTL_MODE_GETRESOURCES, &resources);
	ask(card, DRM_IOCTL_MODE_GETCRTC, &crtc);
	if (!crtc.mode_valid) {
		connector.modes_ptr = (uintptr_t)&crtc.mode;
		connector.count_modes = 1;
		ask(card, DRM_IOCTL_MODE_GETCONNECTOR, &connector);
	}
	crtc = (struct drm_mode_crtc){
		.set_connectors_ptr = resources.connector_id_ptr,
		.count_connectors = 1,
		.crtc_id = crtc.crtc_id,
		.fb_id = card->framebuffer,
		.mode_valid = 1,
		.mode = crtc.mode,
	};
	ask(card, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

void card_show(struct card *card, const struct bitmap *glass)
{
	struct drm_mode_fb_dirty_cmd dirty = { .fb_id = card->framebuffer };

	if (!card->framebuffer)
		make_buffer(card, glass->width, glass->height);
	for (int y = 0; y < glass->height; y++)
		for (int x = 0; x < glass->width; x++)
			card->pixels[y * card->pitch / sizeof(guint32) + x] =
				bitmap_get(glass, x, y) == LIT ? G_MAXUINT32 : 0;
	if (dirty.fb_id)
		ask(card, DRM_IOCTL_MODE_DIRTYFB, &dirty);
	else
		set_crtc(card);
}

void card_drop_master(const struct card *card)
{
	ioctl(card->fd, DRM_IOCTL_DROP_MASTER, NULL);
}

/* The mapping would keep the card open. */
void card_close(const struct card *card)
{
	if (card->pixels)
		munmap(card->pixels, card->size);
	close(card->fd);
}
