/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_LAYOUT_H
#define OLEDCTL_LAYOUT_H

#include "graphics/text/font.h"
#include "lib/bitmap.h"

enum align { ALIGN_START, ALIGN_MIDDLE, ALIGN_END };
enum wrap { WRAP_WORD, WRAP_CHAR, WRAP_NONE };
enum overflow { OVERFLOW_BOTTOM = 1, OVERFLOW_SIDE = 2 };

struct layout {
	struct font *font;
	int align, valign;	/* enum align */
	int wrap;		/* enum wrap */
	int spacing;		/* rows between lines */
};

int aligned(enum align align, int room);
int layout_rows(const struct layout *layout, int height);
int layout_count_rows(const struct layout *layout, char **lines, int width, int limit);
int layout_overflow(const struct layout *layout, char **lines, int width, int height);
int layout_draw(const struct layout *layout, char **lines, bool keep_end, struct bitmap *bitmap);
struct bitmap *layout_character(struct font *font, gunichar character);

#endif
