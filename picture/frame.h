/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture in the shape of the chip's RAM, and rectangles of that RAM. */

#ifndef SSD1306_FRAME_H
#define SSD1306_FRAME_H

#include <linux/types.h>

#define SSD1306_MAX_COLUMNS	132
#define SSD1306_MAX_ROWS	64
#define SSD1306_PAGE_ROWS	8
#define SSD1306_MAX_PAGES	(SSD1306_MAX_ROWS / SSD1306_PAGE_ROWS)

/*
 * Bit n of a column is row n, so byte p is page p. Comparing two frames is an
 * XOR, and moving the start line is a rotation.
 */
struct ssd1306_frame {
	u64 column[SSD1306_MAX_COLUMNS];
};

/* Both ends belong to the span, as in the chip's commands. */
struct ssd1306_span {
	u8 first;
	u8 last;
};

struct ssd1306_window {
	struct ssd1306_span columns;
	struct ssd1306_span pages;
};

static inline unsigned int ssd1306_span_length(struct ssd1306_span span)
{
	return span.last - span.first + 1;
}

static inline bool ssd1306_span_equal(struct ssd1306_span a, struct ssd1306_span b)
{
	return a.first == b.first && a.last == b.last;
}

static inline unsigned int ssd1306_window_bytes(const struct ssd1306_window *window)
{
	return ssd1306_span_length(window->columns) * ssd1306_span_length(window->pages);
}

#endif
