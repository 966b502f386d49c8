/* SPDX-License-Identifier: GPL-2.0-only */
/* The chip's address pointer, and the fewest commands that move it to a window. */

#ifndef SSD1306_POINTER_H
#define SSD1306_POINTER_H

#include <linux/bits.h>

#include "core/plan/geometry.h"

/* Address commands, in the order in which they are sent. */
#define SSD1306_SET_START_LINE		BIT(0)
#define SSD1306_SET_ALL_COLUMNS		BIT(1)
#define SSD1306_SET_PAGE_MODE		BIT(2)
#define SSD1306_SET_HORIZONTAL_MODE	BIT(3)
#define SSD1306_SET_VERTICAL_MODE	BIT(4)
#define SSD1306_SET_COLUMNS		BIT(5)
#define SSD1306_SET_PAGES		BIT(6)
#define SSD1306_SET_PAGE		BIT(7)
#define SSD1306_SET_COLUMN_LOW		BIT(8)
#define SSD1306_SET_COLUMN_HIGH		BIT(9)

#define SSD1306_SET_ANY_MODE \
	(SSD1306_SET_PAGE_MODE | SSD1306_SET_HORIZONTAL_MODE | SSD1306_SET_VERTICAL_MODE)

/**
 * struct ssd1306_pointer - what is known of the chip's addressing
 * @addressing: the mode
 * @window: the last window written. In horizontal mode the pointer is back at
 *	its start, in page mode one column past its end, and in vertical mode one page.
 * @start_column: in page mode, the column that was last set by command
 */
struct ssd1306_pointer {
	enum ssd1306_addressing addressing;
	struct ssd1306_window window;
	u8 start_column;
};

void ssd1306_pointer_invalidate(struct ssd1306_pointer *pointer,
				const struct ssd1306_geometry *geometry);
unsigned int ssd1306_pointer_advance(struct ssd1306_pointer *pointer,
				     enum ssd1306_addressing addressing,
				     const struct ssd1306_window *window,
				     const struct ssd1306_geometry *geometry);
unsigned int ssd1306_address_bytes(const struct ssd1306_geometry *geometry, unsigned int commands);

#endif
