/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CELL_H
#define OLEDCTL_CELL_H

#include "graphics/canvas/chart.h"

#define CELL_GAP 2

enum cell_kind { CELL_TEXT, CELL_GAUGE, CELL_CLOCK, CELL_GRAPH };

/* One thing on the status screen. */
struct cell {
	enum cell_kind kind;
	const char *icon;		/* or NULL */
	char *name;			/* what goes before the text or bar, or NULL */
	char *text;
	char *brief;			/* the text for where there is little room, or NULL */
	char *detail;			/* what a gauge adds where there is room, or NULL */
	int columns;			/* the least room for text, or 0 for a row of its own */
	bool fixed_width;		/* it takes no more than that */
	bool needs_name;		/* the gauge's icon does not tell what it is */
	bool wraps;			/* the text goes on in more rows, after a colon */
	bool begins_row;
	bool continues;			/* the text of the cell before it */
	bool heading;			/* it may go in the header */
	double percent;
	const struct history *history;
};

void cell_clear(void *cell);
GArray *cells_split(const struct cell *cells, int count, int size, int width);
int cell_least_width(const struct cell *cell, int size, bool crowded);
int cell_height(const struct cell *cell, int size, int width);
int cell_name_width(const struct cell *cell, int size);
void cell_draw(const struct cell *cell, struct bitmap *screen, struct rect box, int size,
	       int name_width);

#endif
