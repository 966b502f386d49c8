/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SHAPER_H
#define OLEDCTL_SHAPER_H

#include "graphics/text/font.h"

struct glyph {
	FT_Face face;
	unsigned int index;
	size_t cluster;				/* the first character that it stands for */
	int x_offset, y_offset, advance;	/* in pixels; y counts upwards */
};

GArray *shaper_glyphs(struct font *font, const gunichar *text, size_t length);

#endif
