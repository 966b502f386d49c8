// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1306 module that is sold in a size, which is what programs are written for. */
#include "run/chip/module.h"

struct module module_of_size(int width, int height)
{
	struct module module = { MIN(width, SSD1306_COLUMNS), MIN(height, RAM_ROWS) };
	bool is_96x16 = width == 96 && height == 16;

	module.first_column = is_96x16 ? 0 : (SSD1306_COLUMNS - module.width) / 2;
	module.com_pins = is_96x16 || (width == 128 && height <= 32) ? 0x02 : 0x12;
	return module;
}
