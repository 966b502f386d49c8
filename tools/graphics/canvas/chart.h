/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CHART_H
#define OLEDCTL_CHART_H

#include "graphics/canvas/shapes.h"

/* The latest values of a rolling graph, the newest last. */
struct history {
	int count;
	double values[BITMAP_MAX_SIDE];
};

/* The values at the two ends of a bar or graph. A graph takes NAN for "as the values need". */
struct scale {
	double min, max;
};

void history_add(struct history *history, double value);
void draw_bar(struct pen pen, struct rect box, double value, struct scale scale);
void draw_bars(struct pen pen, struct rect box, const double *values, int count,
	       struct scale scale);
void draw_graph(struct pen pen, struct rect box, const struct history *history,
		struct scale scale, bool filled);

#endif
