// SPDX-License-Identifier: GPL-2.0-only
/* The controllers, and the modules that are sold with them. */

#include <linux/errno.h>

#include "private.h"

/* Where nothing is known of the SSD1306B and SSD1307, they follow the SSD1306. */
const struct model_chip model_chips[MODEL_CHIP_COUNT] = {
	[MODEL_SSD1305] = {
		.name = "ssd1305", .common_glass = "128x32", .columns = 132,
		.reset_contrast = 0x80, .reset_clock = 0x70, .reset_vcomh = 0x34,
		.fosc_khz = 360, .row_clocks = 50, .spi_max_mhz = 4, .reset_low_us = 3,
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 2, 0 },
		.dc_setup_ns = 10, .strobe_ns = 60, .data_hold_ns = 7, .read_low_ns = 120,
	},
	[MODEL_SSD1306] = {
		.name = "ssd1306", .common_glass = "128x64", .columns = 128, .has_pump = true,
		.reset_contrast = 0x7f, .reset_clock = 0x80, .reset_vcomh = 0x20,
		.status_low = 3,
		.fosc_khz = 370, .row_clocks = 50, .spi_max_mhz = 10, .reset_low_us = 3,
		.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
		.dc_setup_ns = 10, .strobe_ns = 60, .data_hold_ns = 7, .read_low_ns = 120,
	},
	[MODEL_SSD1306B] = {
		.name = "ssd1306b", .common_glass = "128x64", .columns = 128, .has_pump = true,
		.reset_contrast = 0x7f, .reset_clock = 0x80, .reset_vcomh = 0x20,
		.status_low = 3,
		.fosc_khz = 370, .row_clocks = 50, .spi_max_mhz = 10, .reset_low_us = 3,
		.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
		.dc_setup_ns = 10, .strobe_ns = 60, .data_hold_ns = 7, .read_low_ns = 120,
	},
	[MODEL_SSD1307] = {
		.name = "ssd1307", .common_glass = "128x39", .columns = 128,
		.reset_contrast = 0x7f, .reset_clock = 0x80, .reset_vcomh = 0x20,
		.fosc_khz = 370, .row_clocks = 50, .spi_max_mhz = 10, .reset_low_us = 3,
		.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
		.dc_setup_ns = 10, .strobe_ns = 60, .data_hold_ns = 7, .read_low_ns = 120,
	},
	[MODEL_SSD1309] = {
		.name = "ssd1309", .common_glass = "128x64", .columns = 128,
		.reset_contrast = 0x7f, .reset_clock = 0x70, .reset_vcomh = 0x34,
		.fosc_khz = 450, .row_clocks = 65, .spi_max_mhz = 10, .reset_low_us = 3,
		.scroll_frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
		.dc_setup_ns = 20, .strobe_ns = 60, .data_hold_ns = 15, .read_low_ns = 120,
	},
	[MODEL_SSD1315] = {
		.name = "ssd1315", .common_glass = "128x64", .columns = 128, .has_pump = true,
		.reset_contrast = 0x7f, .reset_clock = 0x80, .reset_vcomh = 0x20,
		.fosc_khz = 688, .row_clocks = 99, .spi_max_mhz = 10, .reset_low_us = 3,
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
		.dc_setup_ns = 10, .strobe_ns = 60, .data_hold_ns = 20, .read_low_ns = 180,
	},
	[MODEL_SH1106] = {
		.name = "sh1106", .common_glass = "128x64", .columns = 132, .has_pump = true,
		.reset_contrast = 0x80, .reset_clock = 0x50, .reset_vcomh = 0x35,
		.status_low = 8,
		.fosc_khz = 360, .row_clocks = 50, .spi_max_mhz = 4, .reset_low_us = 10,
		.dc_setup_ns = 0, .strobe_ns = 100, .data_hold_ns = 15, .read_low_ns = 120,
	},
};

static const struct model_known_glass {
	u8 chips;
	u8 width, height, first_column, com_pins;
	bool no_iref_resistor;
} model_known_glass[] = {
	{ ON_1305,		128, 32,  4, 0x12 },
	{ ON_1106,		128, 64,  2, 0x12 },
	{ ON_SSD & ~ON_1305,	128, 32,  0, 0x02 },
	{ ON_SSD & ~ON_1305,	 96, 16,  0, 0x02 },
	{ ON_SSD & ~ON_1305,	 64, 48, 32, 0x12 },
	{ ON_SSD & ~ON_1305,	 64, 32, 32, 0x12 },
	{ ON_PUMPED_SSD,	 72, 40, 28, 0x12, true },
};

/**
 * model_describe() - Fill in a module from the names of its chip and glass
 * @module: the result, which the caller may adjust before model_init()
 * @chip: such as "ssd1306"
 * @glass: such as "128x32", or NULL for the chip's common module
 *
 * Glass of a size that is not sold starts at column 0, with alternating COM pins.
 *
 * Return: 0, -ENODEV for an unknown chip, or -EINVAL for an impossible size.
 */
int model_describe(struct model_module *module, const char *chip, const char *glass)
{
	unsigned int id, i, width, height;
	char rest;

	for (id = 0; strcmp(model_chips[id].name, chip); id++)
		if (id == MODEL_CHIP_COUNT - 1)
			return -ENODEV;

	if (sscanf(glass ?: model_chips[id].common_glass, "%ux%u%c", &width, &height, &rest) != 2 ||
	    !width || width > model_chips[id].columns || !height || height > MODEL_ROWS)
		return -EINVAL;

	*module = (struct model_module) {
		.chip = id,
		.width = width,
		.height = height,
		.com_pins = 0x12,
		.external_vcc = !model_chips[id].has_pump,
		.needs_reset = id == MODEL_SSD1309,
		.blinks = id == MODEL_SH1106,
	};

	for (i = 0; i < ARRAY_SIZE(model_known_glass); i++) {
		const struct model_known_glass *known = &model_known_glass[i];

		if (known->chips & BIT(id) && known->width == width && known->height == height) {
			module->first_column = known->first_column;
			module->com_pins = known->com_pins;
			module->no_iref_resistor = known->no_iref_resistor;
		}
	}
	return 0;
}
