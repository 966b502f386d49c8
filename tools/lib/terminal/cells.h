/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CELLS_H
#define OLEDCTL_CELLS_H

#include <stdbool.h>

#include "lib/bitmap.h"

#define CELLS_MAX_COLUMNS	(BITMAP_MAX_SIDE + 2)
#define CELLS_LINE_SIZE		(3 * CELLS_MAX_COLUMNS + 1)

enum repertoire { ASCII_ONLY, WITH_BLOCKS, WITH_BRAILLE };

/* How a bitmap is spread over the characters of a terminal. */
struct cells {
	enum repertoire repertoire;
	int shrink;		/* pixels a dot, each way */
	int columns, rows;	/* with the frame */
};

struct cells cells_fit(const struct bitmap *bitmap, enum repertoire best, int columns, int rows);
void cells_line(const struct cells *cells, const struct bitmap *bitmap, const char *caption,
		int row, char line[CELLS_LINE_SIZE]);

#endif
