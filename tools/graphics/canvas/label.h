/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_LABEL_H
#define OLEDCTL_LABEL_H

#include "graphics/text/layout.h"

#define LABEL_MAX_WIDTH 16384

struct label_style {
	int size;
	const char *font;	/* or NULL */
	int width;		/* beyond which a line is shortened or wrapped; 0 for no limit */
	bool wrap;
	enum align align, valign;
	bool users_font;	/* who is then told if another stands in for it */
	bool unchosen_size;	/* which a pixel font replaces with its own */
};

char *label_check_font(const struct label_style *style);
const struct bitmap *label_get(const char *text, const struct label_style *style);

#endif
