/* SPDX-License-Identifier: GPL-2.0-only */
/* The shape of a chip's RAM and the ways to address it: all that planning knows of a chip. */

#ifndef SSD1306_GEOMETRY_H
#define SSD1306_GEOMETRY_H

#include "core/picture/frame.h"

/* Where the pointer goes after a byte of data. */
enum ssd1306_addressing {
	SSD1306_ADDRESSING_PAGE,	/* to the next column; every chip has this mode */
	SSD1306_ADDRESSING_HORIZONTAL,	/* through a window, page after page */
	SSD1306_ADDRESSING_VERTICAL,	/* to the next page of the same column */
	SSD1306_ADDRESSING_UNKNOWN,
};

/**
 * struct ssd1306_geometry - one kind of RAM
 * @columns: its width
 * @rows: its height
 * @scans_columns: the chip lights a column at a time, so the multiplex ratio and
 *	the start line count columns. Other chips light a row at a time.
 * @second_mode: the addressing that is used beside page mode, or page mode if none is
 * @mode_bytes: the length of the command that changes the addressing
 * @start_line_bytes: the length of the command that moves the start line
 */
struct ssd1306_geometry {
	u8 columns;
	u8 rows;
	bool scans_columns;
	enum ssd1306_addressing second_mode;
	u8 mode_bytes;
	u8 start_line_bytes;
};

/* Chips that scan rows count them modulo this, even if they have fewer. */
#define SSD1306_ROW_LINES	64

/* The start line and the display offset count modulo this power of two. */
static inline unsigned int ssd1306_ram_lines(const struct ssd1306_geometry *geometry)
{
	return geometry->scans_columns ? geometry->columns : SSD1306_ROW_LINES;
}

static inline unsigned int ssd1306_ram_pages(const struct ssd1306_geometry *geometry)
{
	return (geometry->scans_columns ? geometry->rows : SSD1306_ROW_LINES) / SSD1306_PAGE_ROWS;
}

#endif
