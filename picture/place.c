// SPDX-License-Identifier: GPL-2.0-only
/* Where in the chip's RAM the picture goes, the shift against burn-in included. */

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "picture/place.h"

/*
 * A path that starts with no shift and winds to and fro over every place within
 * @reach of it, one pixel a step.
 */
struct ssd1306_shift ssd1306_shift_at(unsigned int step, unsigned int reach)
{
	unsigned int side = 2 * reach + 1, last = side * side - 1;
	unsigned int place = (step + last / 2) % (2 * last);
	unsigned int row, column;

	if (place > last)
		place = 2 * last - place;

	row = place / side;
	column = row % 2 ? side - 1 - place % side : place % side;

	return (struct ssd1306_shift){ column - reach, row - reach };
}

void ssd1306_place(struct ssd1306_frame *placed, const struct ssd1306_frame *picture,
		   const struct ssd1306_panel *panel, struct ssd1306_shift shift)
{
	unsigned int down = max(shift.y, 0), up = max(-shift.y, 0);
	int x, end = (int)panel->width + min(shift.x, 0);
	u64 rows = GENMASK_ULL(panel->height - 1, 0);
	u64 *column = placed->column + panel->first_column;
	unsigned int top = panel->first_page * SSD1306_PAGE_ROWS;

	memset(placed, 0, sizeof(*placed));
	for (x = max(shift.x, 0); x < end; x++)
		column[x] = rol64((picture->column[x - shift.x] << down >> up) & rows, top);
}
