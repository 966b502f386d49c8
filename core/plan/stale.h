/* SPDX-License-Identifier: GPL-2.0-only */
/* The stale bytes: those in which the chip's RAM differs from what it should hold. */

#ifndef SSD1306_STALE_H
#define SSD1306_STALE_H

#include "core/plan/geometry.h"

/* Two runs have a column between them. */
#define SSD1306_MAX_RUNS	(SSD1306_MAX_COLUMNS / 2)

/**
 * struct ssd1306_stale - a set of bytes of RAM
 * @bytes: how many there are
 * @bounds: the smallest window around them, if there are any
 * @columns: a bit for each column that has any, from bit 0 of byte 0 on
 * @run_count: for each page
 * @runs: for each page, its unbroken runs of such bytes from left to right
 */
struct ssd1306_stale {
	unsigned int bytes;
	struct ssd1306_window bounds;
	u8 columns[SSD1306_PAGE_WORDS];
	u8 run_count[SSD1306_MAX_PAGES];
	struct ssd1306_span runs[SSD1306_MAX_PAGES][SSD1306_MAX_RUNS];
};

/* Bit 0 of each byte tells whether that byte of @word is not zero. */
static inline u64 ssd1306_nonzero_bytes(u64 word)
{
	return ((((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x7f)) | word) >> 7) & EACH_BYTE(1);
}

void ssd1306_stale_find(struct ssd1306_stale *stale, const struct ssd1306_frame *held,
			const struct ssd1306_frame *wanted, unsigned int pages);
unsigned int ssd1306_stale_column_count(const struct ssd1306_stale *stale);

#endif
