/* SPDX-License-Identifier: GPL-2.0-only */
/* Where in the chip's RAM the picture goes, the shift against burn-in included. */

#ifndef SSD1306_PLACE_H
#define SSD1306_PLACE_H

#include "core/picture/frame.h"

/**
 * struct ssd1306_placement - the part of the RAM that a picture takes
 * @width: in columns
 * @height: in rows
 * @first_column: of the RAM
 * @first_page: of the RAM
 * @ram_pages: a power of two; a picture that passes the last page goes on at page 0
 */
struct ssd1306_placement {
	unsigned int width;
	unsigned int height;
	unsigned int first_column;
	unsigned int first_page;
	unsigned int ram_pages;
};

/* To the right and down, by fewer than eight pixels. */
struct ssd1306_shift {
	int x;
	int y;
};

struct ssd1306_shift ssd1306_shift_at(unsigned int step, unsigned int reach);
void ssd1306_place(struct ssd1306_frame *placed, const struct ssd1306_frame *picture,
		   const struct ssd1306_placement *where, struct ssd1306_shift shift);

#endif
