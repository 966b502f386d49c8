/* SPDX-License-Identifier: GPL-2.0-only */
/* Lighting the chip, showing a picture on it, and turning it off. */

#ifndef SSD1306_SHOW_H
#define SSD1306_SHOW_H

#include "core/chip/controls.h"
#include "core/flush/link.h"

int ssd1306_link_show(struct ssd1306_link *link, const struct ssd1306_frame *picture,
		      struct ssd1306_shift shift, const struct ssd1306_controls *controls);
void ssd1306_link_invalidate(struct ssd1306_link *link);
int ssd1306_link_probe(struct ssd1306_link *link);
int ssd1306_link_turn_off(struct ssd1306_link *link);
void ssd1306_link_force_off(struct ssd1306_link *link);

#endif
