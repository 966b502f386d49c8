/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MESSAGE_CARD_H
#define OLEDCTL_MESSAGE_CARD_H

#include "lib/bitmap.h"
#include "lib/panel/panel.h"

struct card {
	const struct panel *panel;
	int fd;
	guint32 framebuffer;	/* or 0 before the first picture */
	guint32 *pixels;
	size_t pitch, size;	/* in bytes */
};

bool card_open(struct card *card, const struct panel *panel);
void card_show(struct card *card, const struct bitmap *glass);
void card_drop_master(const struct card *card);
void card_close(const struct card *card);

#endif
