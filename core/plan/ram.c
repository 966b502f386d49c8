// SPDX-License-Identifier: GPL-2.0-only
/* The driver's copy of a chip's RAM, and where a picture lies in it under a start line. */

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <asm/byteorder.h>

#include "core/plan/ram.h"

#define ROW_PAGES	(SSD1306_ROW_LINES / SSD1306_PAGE_ROWS)

static void compose_rows(struct ssd1306_frame *out, const struct ssd1306_frame *ram,
			 const struct ssd1306_frame *wanted, unsigned int scanned_rows,
			 unsigned int start_line)
{
	u64 shown = rol64(GENMASK_ULL(scanned_rows - 1, 0), start_line);
	unsigned int page, i, down = start_line % SSD1306_PAGE_ROWS;

	for (page = 0; page < ROW_PAGES; page++, shown >>= SSD1306_PAGE_ROWS) {
		unsigned int from = (page - start_line / SSD1306_PAGE_ROWS) % ROW_PAGES;
		const __le64 *source = wanted->word[from];
		const __le64 *above = wanted->word[(from - 1) % ROW_PAGES];
		u64 mask = EACH_BYTE((u8)shown);

		if (!down && !~mask) {
			memcpy(out->word[page], source, sizeof(out->word[page]));
			continue;
		}

		for (i = 0; i < SSD1306_PAGE_WORDS; i++) {
			u64 old = le64_to_cpu(ram->word[page][i]);
			u64 new = ssd1306_rows_down(le64_to_cpu(source[i]), le64_to_cpu(above[i]),
						    down);

			out->word[page][i] = cpu_to_le64(old ^ ((old ^ new) & mask));
		}
	}
}

static void compose_columns(struct ssd1306_frame *out, const struct ssd1306_frame *ram,
			    const struct ssd1306_frame *wanted, unsigned int ram_columns,
			    unsigned int scanned_columns, unsigned int start_line)
{
	unsigned int page, unwrapped = min(scanned_columns, ram_columns - start_line);

	if (out != ram)
		*out = *ram;

	for (page = 0; page < SSD1306_MAX_PAGES; page++) {
		memcpy(out->byte[page] + start_line, wanted->byte[page], unwrapped);
		memcpy(out->byte[page], wanted->byte[page] + unwrapped,
		       scanned_columns - unwrapped);
	}
}

/**
 * ssd1306_ram_compose - work out what the RAM must hold to show a picture
 * @out: the result; may be @ram
 * @ram: what the lines that are not scanned go on holding
 * @wanted: the picture, as it would lie in RAM with the start line at 0
 * @geometry: of the chip
 * @scanned_lines: the multiplex ratio
 * @start_line: the one that it will be shown with
 */
void ssd1306_ram_compose(struct ssd1306_frame *out, const struct ssd1306_frame *ram,
			 const struct ssd1306_frame *wanted,
			 const struct ssd1306_geometry *geometry, unsigned int scanned_lines,
			 unsigned int start_line)
{
	if (geometry->scans_columns)
		compose_columns(out, ram, wanted, geometry->columns, scanned_lines, start_line);
	else
		compose_rows(out, ram, wanted, scanned_lines, start_line);
}

/* Copies the bytes of @window in the order of sending; returns their count. */
unsigned int ssd1306_ram_read(const struct ssd1306_frame *ram, const struct ssd1306_window *window,
			      u8 *data)
{
	unsigned int page, width = ssd1306_span_length(window->columns);

	for (page = window->pages.first; page <= window->pages.last; page++, data += width)
		memcpy(data, ram->byte[page] + window->columns.first, width);

	return ssd1306_window_bytes(window);
}
