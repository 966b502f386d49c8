/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_GLYPH_TABLE_H
#define OLEDCTL_GLYPH_TABLE_H

#include "graphics/text/font.h"
#include "lib/bitmap.h"

struct table_glyph {
	struct bitmap *bitmap;
	int left;	/* of the bitmap, from the pen */
	int advance;
};

GArray *glyph_table_make(struct font *font, const gunichar *characters, int count);
GArray *glyph_table_in_cells(struct font *font, const gunichar *characters, int count,
			     int width, int height, char **error);

#endif
