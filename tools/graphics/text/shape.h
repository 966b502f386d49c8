/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SHAPE_H
#define OLEDCTL_SHAPE_H

#include "graphics/text/font.h"
#include "lib/bitmap.h"

int *shape_advances(struct font *font, const gunichar *text, size_t length);
int shape_width(struct font *font, const gunichar *text, size_t length);
struct rect shape_ink(struct font *font, const gunichar *text, size_t length);
int shape_room(struct font *font, const gunichar *text, size_t length);
void shape_draw(struct font *font, const gunichar *text, size_t length,
		struct bitmap *bitmap, int x, int y);

#endif
