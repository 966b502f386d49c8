// SPDX-License-Identifier: GPL-2.0-only
/* Points, lines and boxes. None touches a pixel twice, which inverting ink would show. */
#include "graphics/canvas/shapes.h"

void draw_point(struct pen pen, int x, int y)
{
	static const enum pixel opposite[] = {
		[DARK] = LIT, [LIT] = DARK, [KEEP] = FLIP, [FLIP] = KEEP
	};

	if (pen.ink == INK_INVERT)
		bitmap_set(pen.bitmap, x, y, opposite[bitmap_get(pen.bitmap, x, y)]);
	else
		bitmap_set(pen.bitmap, x, y, pen.ink == INK_LIT ? LIT : DARK);
}

/* Do to a bitmap what was done to a layer of its size, which began as all KEEP. */
void draw_layer(struct bitmap *bitmap, const struct bitmap *layer)
{
	for (int i = 0; i < layer->width * layer->height; i++) {
		if (layer->pixels[i] == FLIP)
			bitmap->pixels[i] = bitmap->pixels[i] == LIT ? DARK : LIT;
		else if (layer->pixels[i] != KEEP)
			bitmap->pixels[i] = layer->pixels[i];
	}
}

static int part_of(int distance, int step, int steps)
{
	int rounded = (2 * ABS(distance) * step + steps) / (2 * steps);

	return distance < 0 ? -rounded : rounded;
}

void draw_line(struct pen pen, int x, int y, int to_x, int to_y)
{
	int steps = MAX(ABS(to_x - x), ABS(to_y - y));

	draw_point(pen, x, y);
	for (int step = 1; step <= steps; step++)
		draw_point(pen, x + part_of(to_x - x, step, steps),
			   y + part_of(to_y - y, step, steps));
}

static bool is_within(struct rect box, int radius, int x, int y)
{
	int dx = MAX(box.x + radius - x, x - (box.x + box.width - 1 - radius));
	int dy = MAX(box.y + radius - y, y - (box.y + box.height - 1 - radius));

	if (dx > 0 && dy > 0)
		return dx * dx + dy * dy < radius * radius + radius;
	return dx <= radius && dy <= radius;
}

static bool is_on_edge(struct rect box, int radius, int x, int y)
{
	return !is_within(box, radius, x - 1, y) || !is_within(box, radius, x + 1, y) ||
	       !is_within(box, radius, x, y - 1) || !is_within(box, radius, x, y + 1);
}

/* A square whose radius is half its side is a circle. */
void draw_box(struct pen pen, struct rect box, int radius, bool filled)
{
	int right = MIN(box.x + box.width, pen.bitmap->width);
	int bottom = MIN(box.y + box.height, pen.bitmap->height);

	if (filled && !radius && pen.ink != INK_INVERT) {
		int left = MAX(0, box.x);

		for (int y = MAX(0, box.y); y < bottom && left < right; y++)
			memset(pen.bitmap->pixels + y * pen.bitmap->width + left,
			       pen.ink == INK_LIT ? LIT : DARK, right - left);
		return;
	}
	radius = MIN(radius, (MIN(box.width, box.height) - 1) / 2);
	for (int y = MAX(0, box.y); y < bottom; y++)
		for (int x = MAX(0, box.x); x < right; x++)
			if (is_within(box, radius, x, y) &&
			    (filled || is_on_edge(box, radius, x, y)))
				draw_point(pen, x, y);
}

/* Ink the pixels that are lit in the stamp. */
void draw_stamp(struct pen pen, const struct bitmap *stamp, int x, int y)
{
	int end = MIN(stamp->width, pen.bitmap->width - x);

	for (int row = MAX(0, -y); row < MIN(stamp->height, pen.bitmap->height - y); row++)
		for (int column = MAX(0, -x); column < end; column++)
			if (stamp->pixels[row * stamp->width + column] == LIT)
				draw_point(pen, x + column, y + row);
}
