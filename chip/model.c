// SPDX-License-Identifier: GPL-2.0-only
/* The modules that are sold, for panels that nothing describes further. */

#include <linux/export.h>

#include "chip/model.h"

#define CHIP(name)	(&ssd1306_chips[SSD1306_CHIP_##name])

/* Chip, size in pixels and in millimetres, first column, sequential COM, IREF. */
const struct ssd1306_model ssd1306_models[SSD1306_MODEL_COUNT] = {
	[SSD1306_MODEL_SSD1306] =	 { CHIP(SSD1306), 128, 64, 22, 11, 0, false, 0 },
	[SSD1306_MODEL_SSD1306B] =	 { CHIP(SSD1306B), 128, 64, 22, 11, 0, false, 0 },
	[SSD1306_MODEL_SSD1315] =	 { CHIP(SSD1315), 128, 64, 22, 11, 0, false, 0 },
	[SSD1306_MODEL_SSD1305] =	 { CHIP(SSD1305), 128, 32, 55, 13, 4, false, 0 },
	[SSD1306_MODEL_SSD1307] =	 { CHIP(SSD1307), 128, 39, 22, 7, 0, false, 0 },
	[SSD1306_MODEL_SSD1309] =	 { CHIP(SSD1309), 128, 64, 55, 27, 0, false, 0 },
	[SSD1306_MODEL_SH1106] =	 { CHIP(SH1106), 128, 64, 29, 15, 2, false, 0 },
	[SSD1306_MODEL_SSD1306_128X32] = { CHIP(SSD1306), 128, 32, 22, 6, 0, true, 0 },
	[SSD1306_MODEL_SSD1306_96X16] =	 { CHIP(SSD1306), 96, 16, 17, 3, 0, true, 0 },
	[SSD1306_MODEL_SSD1306_64X48] =	 { CHIP(SSD1306), 64, 48, 13, 10, 32, false, 0 },
	[SSD1306_MODEL_SSD1306_64X32] =	 { CHIP(SSD1306), 64, 32, 11, 6, 32, false, 0 },
	[SSD1306_MODEL_SSD1306B_72X40] = { CHIP(SSD1306B), 72, 40, 9, 5, 28, false, 30 },
	[SSD1306_MODEL_SSD1315_72X40] =	 { CHIP(SSD1315), 72, 40, 9, 5, 28, false, 30 },
};
EXPORT_SYMBOL_GPL(ssd1306_models);
