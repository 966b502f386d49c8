/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture in the shape of the chip's RAM, and rectangles of that RAM. */

#ifndef SSD1306_FRAME_H
#define SSD1306_FRAME_H

#include <linux/types.h>

/* The most that any chip has. */
#define SSD1306_MAX_COLUMNS	132
#define SSD1306_MAX_ROWS	128
#define SSD1306_PAGE_ROWS	8
#define SSD1306_MAX_PAGES	(SSD1306_MAX_ROWS / SSD1306_PAGE_ROWS)

/* Columns are worked on eight at a time, as a word with the leftmost in its lowest byte. */
#define SSD1306_PAGE_WORDS	((SSD1306_MAX_COLUMNS + 7) / 8)
#define SSD1306_PITCH		(SSD1306_PAGE_WORDS * 8)
#define EACH_BYTE(value)	(0x0101010101010101ULL * (value))

/* Bit b of byte[p][x] is the pixel in column x and row 8p + b. */
struct ssd1306_frame {
	union {
		u8 byte[SSD1306_MAX_PAGES][SSD1306_PITCH];
		__le64 word[SSD1306_MAX_PAGES][SSD1306_PAGE_WORDS];
	};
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

static inline bool ssd1306_frame_pixel(const struct ssd1306_frame *frame, unsigned int column,
				       unsigned int row)
{
	return frame->byte[row / SSD1306_PAGE_ROWS][column] >> (row % SSD1306_PAGE_ROWS) & 1;
}

/* Moves a word of a page down by 0 to 7 @rows, and fills its top from the page @above. */
static inline u64 ssd1306_rows_down(u64 page, u64 above, unsigned int rows)
{
	u64 kept = EACH_BYTE((0xff << rows) & 0xff);

	return ((page << rows) & kept) | ((above >> (SSD1306_PAGE_ROWS - rows)) & ~kept);
}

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
