// SPDX-License-Identifier: GPL-2.0-only
/* Where in the chip's RAM the picture goes, the shift against burn-in included. */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <asm/byteorder.h>

#include "core/picture/place.h"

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

static u64 word_or_black(const struct ssd1306_frame *picture, unsigned int pages,
			 unsigned int page, unsigned int i)
{
	return page < pages ? le64_to_cpu(picture->word[page][i]) : 0;
}

/* One page of @picture after a move @down. What passes its last row is cut off. */
static void shift_page(__le64 *out, const struct ssd1306_frame *picture, unsigned int height,
		       unsigned int page, int down)
{
	unsigned int rows = min_t(unsigned int, height - page * SSD1306_PAGE_ROWS, 8);
	unsigned int i, pages = DIV_ROUND_UP(height, SSD1306_PAGE_ROWS);

	/* Up by n rows is up by a page, and then down by 8 - n. */
	page += down < 0;
	for (i = 0; i < SSD1306_PAGE_WORDS; i++) {
		u64 word = ssd1306_rows_down(word_or_black(picture, pages, page, i),
					     word_or_black(picture, pages, page - 1, i), down & 7);

		out[i] = cpu_to_le64(word & EACH_BYTE((1 << rows) - 1));
	}
}

/* @picture starts at column 0 and row 0, and is black below its last row. */
void ssd1306_place(struct ssd1306_frame *placed, const struct ssd1306_frame *picture,
		   const struct ssd1306_placement *where, struct ssd1306_shift shift)
{
	unsigned int to = where->first_column + max(shift.x, 0), from = max(-shift.x, 0);
	int count = (int)where->width - abs(shift.x);
	__le64 shifted[SSD1306_PAGE_WORDS];
	unsigned int page;

	memset(placed, 0, sizeof(*placed));
	for (page = 0; count > 0 && page * SSD1306_PAGE_ROWS < where->height; page++) {
		const void *bytes = picture->byte[page];

		if (shift.y) {
			shift_page(shifted, picture, where->height, page, shift.y);
			bytes = shifted;
		}
		memcpy(placed->byte[(where->first_page + page) & (where->ram_pages - 1)] + to,
		       bytes + from, count);
	}
}
