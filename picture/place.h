/* SPDX-License-Identifier: GPL-2.0-only */
/* Where in the chip's RAM the picture goes, the shift against burn-in included. */

#ifndef SSD1306_PLACE_H
#define SSD1306_PLACE_H

#include "chip/chip.h"

struct ssd1306_shift {
	int x;
	int y;
};

struct ssd1306_shift ssd1306_shift_at(unsigned int step, unsigned int reach);
void ssd1306_place(struct ssd1306_frame *placed, const struct ssd1306_frame *picture,
		   const struct ssd1306_panel *panel, struct ssd1306_shift shift);

#endif
