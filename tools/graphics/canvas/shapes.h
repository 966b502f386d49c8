/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SHAPES_H
#define OLEDCTL_SHAPES_H

#include <stdbool.h>

#include "lib/bitmap.h"

enum ink { INK_LIT, INK_DARK, INK_INVERT };

struct pen {
	struct bitmap *bitmap;
	enum ink ink;
};

void draw_point(struct pen pen, int x, int y);
void draw_line(struct pen pen, int x, int y, int to_x, int to_y);
void draw_box(struct pen pen, struct rect box, int radius, bool filled);
void draw_stamp(struct pen pen, const struct bitmap *stamp, int x, int y);
void draw_layer(struct bitmap *bitmap, const struct bitmap *layer);

#endif
