/* SPDX-License-Identifier: GPL-2.0-only */
/* The properties that give the size of the glass and its place on the chip's pins. */

#ifndef SSD1306_GLASS_H
#define SSD1306_GLASS_H

#include "core/chip/parser.h"

void ssd1306_read_glass(struct ssd1306_parser *p, const struct ssd1306_model *model);

#endif
