// SPDX-License-Identifier: GPL-2.0-only
/* Bars and rolling graphs. */
#include <math.h>

#include "graphics/canvas/chart.h"

void history_add(struct history *history, double value)
{
	if (history->count == G_N_ELEMENTS(history->values))
		memmove(history->values, history->values + 1, --history->count * sizeof(value));
	history->values[history->count++] = value;
}

/* Return how many of so many pixels a value covers. */
static int scaled(double value, struct scale scale, int pixels)
{
	double share = (value - scale.min) / (scale.max - scale.min);

	return share > 0 ? MIN(share, 1) * pixels + 0.5 : 0;
}

/* It grows to the right, or upwards if it is higher than wide. */
void draw_bar(struct pen pen, struct rect box, double value, struct scale scale)
{
	int thickness = MIN(box.width, box.height);
	int inset = thickness >= 6 ? 2 : thickness >= 3;
	struct rect level = {
		box.x + inset, box.y + inset, box.width - 2 * inset, box.height - 2 * inset
	};

	if (inset)
		draw_box(pen, box, 1, false);
	if (box.width >= box.height) {
		level.width = scaled(value, scale, level.width);
	} else {
		level.height = scaled(value, scale, level.height);
		level.y = box.y + box.height - inset - level.height;
	}
	draw_box(pen, level, 0, true);
}

/* Columns of one width, a pixel apart if there is room. What is left over goes to both sides. */
void draw_bars(struct pen pen, struct rect box, const double *values, int count,
	       struct scale scale)
{
	int gap, pitch, x;

	count = MIN(count, box.width);
	if (count < 1)
		return;
	gap = box.width + 1 >= 2 * count;
	pitch = (box.width + gap) / count;
	x = box.x + (box.width + gap - pitch * count) / 2;
	for (int i = 0; i < count; i++, x += pitch) {
		int height = scaled(values[i], scale, box.height);
		struct rect column = { x, box.y + box.height - height, pitch - gap, height };

		draw_box(pen, column, 0, true);
	}
}

static struct scale complete(struct scale scale, const double *values, int count)
{
	double lowest = INFINITY, highest = -INFINITY;

	for (int i = 0; i < count; i++) {
		lowest = MIN(lowest, values[i]);
		highest = MAX(highest, values[i]);
	}
	return (struct scale){
		isnan(scale.min) ? lowest : scale.min, isnan(scale.max) ? highest : scale.max
	};
}

/* A value is a column, and the newest is on the right. */
void draw_graph(struct pen pen, struct rect box, const struct history *history,
		struct scale scale, bool filled)
{
	int count = MIN(history->count, box.width), bottom = box.y + box.height - 1, before = 0;
	const double *values = history->values + history->count - count;

	scale = complete(scale, values, count);
	for (int i = 0; i < count && box.height > 0; i++) {
		int x = box.x + box.width - count + i;
		int y = bottom - scaled(values[i], scale, box.height - 1);
		int joint = !i || before == y ? y : before + (y > before ? 1 : -1);

		draw_line(pen, x, y, x, filled ? bottom : joint);
		before = y;
	}
}
