/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_INK_H
#define OLEDCTL_INK_H

#include <ft2build.h>
#include FT_FREETYPE_H
#include <stdbool.h>

#include "lib/bitmap.h"

#define FONT_LOAD_FLAGS FT_LOAD_TARGET_MONO

bool ink_render(FT_Face face, unsigned int glyph);
bool ink_at(const FT_Bitmap *glyph, int x, int y);
struct rect ink_box(FT_GlyphSlot glyph);
struct rect ink_union(struct rect a, struct rect b);
int ink_keep_inside(int origin, int start, int length, int room);
void ink_fit_line(FT_Face face, int *baseline, int *height);

#endif
