// SPDX-License-Identifier: GPL-2.0-only
/* The controllers, and the modules that are sold with them. */

#include <linux/errno.h>

#include "private.h"

/* Reset values and timings, which relatives share or are assumed to for lack of a datasheet */
#define LIKE_SSD1306 \
	.reset_contrast = 0x7f, .reset_clock = 0x80, .reset_vcomh = 0x20, \
	.fosc_khz = 370, .row_clocks = 50, .spi_max_mhz = 10, .reset_low_us = 3, \
	.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 }, \
	.dc_setup_ns = 10, .strobe_ns = 60, .data_hold_ns = 7, .read_low_ns = 120

#define LIKE_SH1106 \
	.reset_contrast = 0x80, .reset_clock = 0x50, .reset_vcomh = 0x35, \
	.row_clocks = 50, .spi_max_mhz = 4, .reset_low_us = 10, \
	.dc_setup_ns = 0, .strobe_ns = 100, .data_hold_ns = 15, .read_low_ns = 120

#define RAM_128X64	.columns = 128, .pages = 8, .com_lines = 64
#define RAM_132X64	.columns = 132, .pages = 8, .com_lines = 64
#define RAM_128X128	.columns = 128, .pages = 16, .com_lines = 128

const struct model_chip model_chips[MODEL_CHIP_COUNT] = {
	[MODEL_SSD1305] = {
		.name = "ssd1305", .common_glass = "128x32", RAM_132X64,
		.reset_contrast = 0x80, .reset_clock = 0x70, .reset_vcomh = 0x34,
		.fosc_khz = 360, .row_clocks = 50, .spi_max_mhz = 4, .reset_low_us = 3,
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 2, 0 },
		.dc_setup_ns = 10, .strobe_ns = 60, .data_hold_ns = 7, .read_low_ns = 120,
	},
	[MODEL_SSD1306] = {
		.name = "ssd1306", .common_glass = "128x64", RAM_128X64, LIKE_SSD1306,
		.has_pump = true, .status_low = 3,
	},
	[MODEL_SSD1306B] = {
		.name = "ssd1306b", .common_glass = "128x64", RAM_128X64, LIKE_SSD1306,
		.has_pump = true, .status_low = 3,
	},
	[MODEL_SSD1307] = {
		.name = "ssd1307", .common_glass = "128x39", RAM_128X64, LIKE_SSD1306,
	},
	[MODEL_SSD1309] = {
		.name = "ssd1309", .common_glass = "128x64", RAM_128X64,
		.reset_contrast = 0x7f, .reset_clock = 0x70, .reset_vcomh = 0x34,
		.fosc_khz = 450, .row_clocks = 65, .spi_max_mhz = 10, .reset_low_us = 3,
		.scroll_frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
		.dc_setup_ns = 20, .strobe_ns = 60, .data_hold_ns = 15, .read_low_ns = 120,
	},
	[MODEL_SSD1312] = {
		.name = "ssd1312", .common_glass = "128x64", RAM_128X64, LIKE_SSD1306,
		.has_pump = true,
	},
	[MODEL_SSD1315] = {
		.name = "ssd1315", .common_glass = "128x64", RAM_128X64, .has_pump = true,
		.reset_contrast = 0x7f, .reset_clock = 0x80, .reset_vcomh = 0x20,
		.fosc_khz = 688, .row_clocks = 99, .spi_max_mhz = 10, .reset_low_us = 3,
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
		.dc_setup_ns = 10, .strobe_ns = 60, .data_hold_ns = 20, .read_low_ns = 180,
	},
	[MODEL_SH1106] = {
		.name = "sh1106", .common_glass = "128x64", RAM_132X64, LIKE_SH1106,
		.has_pump = true, .fosc_khz = 360, .status_low = 8,
	},
	[MODEL_SH1107] = {
		.name = "sh1107", .common_glass = "128x128", RAM_128X128, LIKE_SH1106,
		.has_pump = true, .fosc_khz = 720, .status_low = 7, .com_is_column = true,
	},
	[MODEL_CH1115] = {
		.name = "ch1115", .common_glass = "128x64", RAM_128X64, LIKE_SH1106,
		.has_pump = true, .fosc_khz = 360,
	},
	[MODEL_CH1116] = {
		.name = "ch1116", .common_glass = "128x64", RAM_132X64, LIKE_SH1106,
		.has_pump = true, .fosc_khz = 360,
	},
};

/* The fields after @size are those of struct model_module. */
struct model_known_glass {
	u16 chips;
	const char *name;
	const char *size;	/* if the name is not one */
	u8 first_column, com_offset;
	bool sequential_com, no_iref_resistor;
	bool com_along_x, seg_ascends, com_ascends;
};

#define NATIVE_SH1107 .com_along_x = true, .seg_ascends = true, .com_ascends = true

/* The first match counts. A row without a name is for any other size, and centres it. */
static const struct model_known_glass model_known_glass[] = {
	{ ON_1305, "128x32", .first_column = 4 },
	{ ON_SSD, "128x32", .sequential_com = true },
	{ ON_SSD & ~ON_1305, "96x16", .sequential_com = true },
	{ ON_SSD & ~ON_1305, "64x48", .first_column = 32 },
	{ ON_SSD & ~ON_1305, "64x32", .first_column = 32 },
	{ ON_PUMPED_SSD, "72x40", .first_column = 28, .no_iref_resistor = true },
	{ ON_1106 | ON_1116, "128x64", .first_column = 2 },
	{ ON_1106, "72x40", .first_column = 30, .com_offset = 12 },
	{ ON_1107, "waveshare", "128x128", .com_ascends = true },
	{ ON_1107, "128x64", .com_offset = 32, .seg_ascends = true },
	{ ON_1107, "m5stack", "64x128", .com_offset = 32, NATIVE_SH1107 },
	{ ON_1107, NULL, NATIVE_SH1107 },
	{ ON_1115, NULL, .seg_ascends = true, .com_ascends = true },
	{ ON_1312, NULL, .com_ascends = true },
};

static const struct model_known_glass *model_find_glass(enum model_chip_id id, const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(model_known_glass); i++) {
		const struct model_known_glass *known = &model_known_glass[i];

		if (known->chips & BIT(id) && (!known->name || !strcmp(known->name, name)))
			return known;
	}
	return NULL;
}

static void model_wire_glass(struct model_module *module, const struct model_known_glass *known)
{
	const struct model_chip *chip = &model_chips[module->chip];

	module->com_along_x = known->com_along_x;
	module->seg_ascends = known->seg_ascends;
	module->com_ascends = known->com_ascends;
	module->first_column = known->first_column;
	module->com_offset = known->com_offset;
	module->no_iref_resistor = known->no_iref_resistor;
	if (known->sequential_com)
		module->com_pins &= ~COM_PINS_ALTERNATE;
	if (!known->name) {
		module->first_column = (chip->columns - model_wired_segments(module)) / 2;
		module->com_offset = (chip->com_lines - model_wired_com_lines(module)) / 2;
	}
}

/**
 * model_describe() - Fill in a module from the names of its chip and glass
 * @module: the result, which the caller may adjust before model_init()
 * @chip: such as "ssd1306"
 * @glass: such as "128x32" or "m5stack", or NULL for the chip's common module
 *
 * Glass that model_known_glass lacks starts at column 0, with alternating COM pins.
 *
 * Return: 0, -ENODEV for an unknown chip, or -EINVAL for impossible glass.
 */
int model_describe(struct model_module *module, const char *chip, const char *glass)
{
	const struct model_known_glass *known;
	unsigned int id, width, height;
	char rest;

	for (id = 0; strcmp(model_chips[id].name, chip); id++)
		if (id == MODEL_CHIP_COUNT - 1)
			return -ENODEV;

	glass = glass ?: model_chips[id].common_glass;
	known = model_find_glass(id, glass);
	if (known && known->size)
		glass = known->size;
	if (sscanf(glass, "%ux%u%c", &width, &height, &rest) != 2 || !width || !height ||
	    width > model_chips[id].columns || height > 8 * model_chips[id].pages)
		return -EINVAL;

	*module = (struct model_module) {
		.chip = id,
		.width = width,
		.height = height,
		.com_pins = 0x12,
		/* SH1107 modules carry their own boost converter. */
		.external_vcc = !model_chips[id].has_pump || id == MODEL_SH1107,
		.needs_reset = id == MODEL_SSD1309,
		.blinks = id == MODEL_SH1106,
	};
	if (known)
		model_wire_glass(module, known);
	return 0;
}
