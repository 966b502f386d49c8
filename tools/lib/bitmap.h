/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BITMAP_H
#define OLEDCTL_BITMAP_H

#include <glib.h>

#define BITMAP_MAX_SIDE 1024

enum pixel {
	DARK,
	LIT,
	KEEP,	/* whatever the panel shows there */
	FLIP,	/* the opposite of that; only in the layers of a drawing */
};

struct rect {
	int x, y, width, height;
};

/* Free with g_free(). */
struct bitmap {
	int width, height;
	guint8 pixels[];
};

struct bitmap *bitmap_new(int width, int height, enum pixel fill);
enum pixel bitmap_get(const struct bitmap *bitmap, int x, int y);
void bitmap_set(struct bitmap *bitmap, int x, int y, enum pixel pixel);
void bitmap_paste(struct bitmap *to, const struct bitmap *from, int x, int y);
struct bitmap *bitmap_copy(const struct bitmap *bitmap);
struct rect bitmap_ink(const struct bitmap *bitmap);
void bitmap_invert(struct bitmap *bitmap);

#endif
