/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MESSAGE_CARD_H
#define OLEDCTL_MESSAGE_CARD_H

#include <xf86drmMode.h>

#include "lib/bitmap.h"
#include "lib/panel/panel.h"

struct card {
	const struct panel *panel;
	int fd;
	guint32 crtc, framebuffer;
	drmModeAtomicReq *request;
	guint32 *pixels;
	size_t pitch, size;	/* in bytes */
	bool stays_master;
};

bool card_open(struct card *card, const struct panel *panel);
void card_fill(const struct card *card, const struct bitmap *glass);
bool card_is_shown(const struct card *card);
bool card_show(const struct card *card);
bool card_update(const struct card *card);
void card_drop_master(const struct card *card);
void card_close(const struct card *card);

#endif
