// SPDX-License-Identifier: GPL-2.0-only
/* A picture of lit and dark pixels. All access is clipped to it. */
#include <stdbool.h>

#include "lib/bitmap.h"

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
	int start = MAX(0, -x), end = MIN(from->width, to->width - x);

	for (int row = MAX(0, -y); row < MIN(from->height, to->height - y); row++) {
		const guint8 *source = from->pixels + row * from->width;
		guint8 *target = to->pixels + (y + row) * to->width;

		if (start < end && !memchr(source + start, KEEP, end - start)) {
			memcpy(target + x + start, source + start, end - start);
			continue;
		}
		for (int column = start; column < end; column++)
			if (source[column] != KEEP)
				target[x + column] = source[column];
	}
}

struct bitmap *bitmap_copy(const struct bitmap *bitmap)
{
	return g_memdup2(bitmap, sizeof(*bitmap) + bitmap->width * bitmap->height);
}

/* Return the smallest rectangle that holds all lit pixels, which is empty if there are none. */
struct rect bitmap_ink(const struct bitmap *bitmap)
{
	int left = bitmap->width, top = bitmap->height, right = 0, bottom = 0;

	for (int y = 0; y < bitmap->height; y++) {
		for (int x = 0; x < bitmap->width; x++) {
			if (bitmap->pixels[y * bitmap->width + x] != LIT)
				continue;
			left = MIN(left, x);
			top = MIN(top, y);
			right = MAX(right, x + 1);
			bottom = y + 1;
		}
	}
	return right ? (struct rect){ left, top, right - left, bottom - top } : (struct rect){};
}

void bitmap_invert(struct bitmap *bitmap)
{
	for (int i = 0; i < bitmap->width * bitmap->height; i++)
		if (bitmap->pixels[i] != KEEP)
			bitmap->pixels[i] = bitmap->pixels[i] == DARK ? LIT : DARK;
}
