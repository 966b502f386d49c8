// SPDX-License-Identifier: GPL-2.0-only
/* A picture of lit and dark pixels. All access is clipped to it. */
#include <stdbool.h>

#include "picture/bitmap.h"

struct bitmap *bitmap_new(int width, int height, enum pixel fill)
{
	struct bitmap *bitmap = g_malloc(sizeof(*bitmap) + width * height);

	bitmap->width = width;
	bitmap->height = height;
	memset(bitmap->pixels, fill, width * height);
	return bitmap;
}

static bool inside(const struct bitmap *bitmap, int x, int y)
{
	return x >= 0 && x < bitmap->width && y >= 0 && y < bitmap->height;
}

enum pixel bitmap_get(const struct bitmap *bitmap, int x, int y)
{
	return inside(bitmap, x, y) ? bitmap->pixels[y * bitmap->width + x] : DARK;
}

void bitmap_set(struct bitmap *bitmap, int x, int y, enum pixel pixel)
{
	if (inside(bitmap, x, y))
		bitmap->pixels[y * bitmap->width + x] = pixel;
}

void bitmap_paste(struct bitmap *to, const struct bitmap *from, int x, int y)
{
	for (int row = 0; row < from->height; row++)
		for (int column = 0; column < from->width; column++)
			if (bitmap_get(from, column, row) != KEEP)
				bitmap_set(to, x + column, y + row, bitmap_get(from, column, row));
}

void bitmap_invert(struct bitmap *bitmap)
{
	for (int i = 0; i < bitmap->width * bitmap->height; i++)
		if (bitmap->pixels[i] != KEEP)
			bitmap->pixels[i] = bitmap->pixels[i] == DARK ? LIT : DARK;
}
