/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's copy of a chip's RAM, and where a picture lies in it under a start line. */

#ifndef SSD1306_RAM_H
#define SSD1306_RAM_H

#include "core/plan/pointer.h"

/**
 * struct ssd1306_ram - what the chip holds
 * @frame: its RAM
 * @start_line: the row or column of RAM that is scanned first
 * @pointer: its addressing
 * @missed_saving: what the other addressing mode would lately have saved
 */
struct ssd1306_ram {
	struct ssd1306_frame frame;
	unsigned int start_line;
	struct ssd1306_pointer pointer;
	unsigned int missed_saving;
};

void ssd1306_ram_compose(struct ssd1306_frame *out, const struct ssd1306_frame *ram,
			 const struct ssd1306_frame *wanted,
			 const struct ssd1306_geometry *geometry, unsigned int scanned_lines,
			 unsigned int start_line);
unsigned int ssd1306_ram_read(const struct ssd1306_frame *ram, const struct ssd1306_window *window,
			      u8 *data);

#endif
