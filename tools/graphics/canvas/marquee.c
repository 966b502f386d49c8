// SPDX-License-Identifier: GPL-2.0-only
/* A marquee rests with its beginning in view, runs once round, and rests again. */
#include "graphics/canvas/marquee.h"

#define REST_MS	1500
#define GAP	24	/* pixels between the end and the next beginning */

void marquee_free(void *marquee)
{
	g_free(((struct marquee *)marquee)->line);
	g_free(((struct marquee *)marquee)->under);
	g_free(marquee);
}

bool marquee_equal(const struct marquee *one, const struct marquee *other)
{
	return !memcmp(&one->box, &other->box, sizeof(one->box)) && one->speed == other->speed &&
	       one->line->width == other->line->width &&
	       !memcmp(one->line->pixels, other->line->pixels, one->line->width * one->box.height);
}

/* Return when it moves next. */
gint64 marquee_draw(const struct marquee *marquee, struct bitmap *bitmap, gint64 now_ms)
{
	struct rect box = marquee->box;
	g_autofree struct bitmap *window = bitmap_new(box.width, box.height, KEEP);
	int length = marquee->line->width + GAP, speed = marquee->speed;
	gint64 into_round = (now_ms - marquee->start_ms) % (REST_MS + length * 1000 / speed);
	int offset = MAX(0, into_round - REST_MS) * speed / 1000;

	bitmap_paste(window, marquee->line, -offset, 0);
	bitmap_paste(window, marquee->line, length - offset, 0);
	draw_stamp((struct pen){ bitmap, marquee->ink }, window, box.x, box.y);
	return now_ms - into_round + REST_MS + ((offset + 1) * 1000 + speed - 1) / speed;
}
