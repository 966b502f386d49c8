// SPDX-License-Identifier: GPL-2.0-only
/* The stale bytes: those in which the chip's RAM differs from what it should hold. */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <asm/byteorder.h>

#include "core/plan/stale.h"

/* The bytes that pad a page never differ, so they end its last run. */
static_assert(SSD1306_PITCH > SSD1306_MAX_COLUMNS);

/* Bit n tells whether byte n of @word is not zero. */
static u8 nonzero_byte_mask(u64 word)
{
	return (ssd1306_nonzero_bytes(word) * 0x0102040810204080ULL) >> 56;
}

static unsigned int find_runs(struct ssd1306_stale *stale, struct ssd1306_span *runs,
			      const __le64 *held, const __le64 *wanted)
{
	unsigned int i, count = 0, bytes = 0, first = 0, in_run = 0;

	for (i = 0; i < SSD1306_PAGE_WORDS; i++) {
		u64 difference = le64_to_cpu(held[i] ^ wanted[i]);
		unsigned int mask, edges;

		if (!(difference | in_run))
			continue;

		mask = nonzero_byte_mask(difference);
		stale->columns[i] |= mask;
		for (edges = (u8)(mask ^ (mask << 1 | in_run)); edges; edges &= edges - 1) {
			unsigned int x = i * 8 + __ffs(edges);

			if (in_run) {
				runs[count++] = (struct ssd1306_span){ first, x - 1 };
				bytes += x - first;
			}
			first = x;
			in_run ^= 1;
		}
	}
	stale->bytes += bytes;

	return count;
}

/* Compares the first @pages pages of two frames. */
void ssd1306_stale_find(struct ssd1306_stale *stale, const struct ssd1306_frame *held,
			const struct ssd1306_frame *wanted, unsigned int pages)
{
	struct ssd1306_window bounds = { { U8_MAX, 0 }, { U8_MAX, 0 } };
	u8 page;

	stale->bytes = 0;
	memset(stale->columns, 0, sizeof(stale->columns));

	for (page = 0; page < pages; page++) {
		struct ssd1306_span *runs = stale->runs[page];
		unsigned int count = find_runs(stale, runs, held->word[page], wanted->word[page]);

		stale->run_count[page] = count;
		if (!count)
			continue;

		bounds.columns.first = min(bounds.columns.first, runs[0].first);
		bounds.columns.last = max(bounds.columns.last, runs[count - 1].last);
		bounds.pages.first = min(bounds.pages.first, page);
		bounds.pages.last = page;
	}
	stale->bounds = bounds;
}

unsigned int ssd1306_stale_column_count(const struct ssd1306_stale *stale)
{
	unsigned int i, count = 0;

	for (i = 0; i < SSD1306_PAGE_WORDS; i++)
		count += hweight8(stale->columns[i]);

	return count;
}
