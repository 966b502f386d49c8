/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MARQUEE_H
#define OLEDCTL_MARQUEE_H

#include "graphics/canvas/shapes.h"

/* A line that runs through a box which is too narrow for it. */
struct marquee {
	struct bitmap *line;
	struct rect box;
	enum ink ink;
	int speed;	/* pixels a second */
	gint64 start_ms;
	struct bitmap *under;	/* the layer that was drawn before it */
};

void marquee_free(void *marquee);
bool marquee_equal(const struct marquee *one, const struct marquee *other);
gint64 marquee_draw(const struct marquee *marquee, struct bitmap *bitmap, gint64 now_ms);

#endif
