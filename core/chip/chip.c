// SPDX-License-Identifier: GPL-2.0-only
/* The table of controllers. */

#include <linux/errno.h>
#include <linux/string.h>

#include "core/chip/chip.h"

#define SOLOMON_FEATURES	(SSD1306_HAS_COM_PINS | SSD1306_HAS_COM_SWAP)

#define SOLOMON_RAM(width, height) {					\
	.columns = (width), .rows = (height), .start_line_bytes = 1,	\
	.second_mode = SSD1306_ADDRESSING_HORIZONTAL, .mode_bytes = 2,	\
}

#define PAGED_RAM(width) { .columns = (width), .rows = 64, .start_line_bytes = 1 }

/* Levels and timing, which relatives share. */
#define SSD1306_DRIVE \
	.vcomh = 0x20, .dim_vcomh = 0x00, \
	.divider = 1, .oscillator = 8, \
	.reset_oscillator = 8, .reset_khz = 370, .row_clocks = 50

/* VCOMH is the reset value, since repair cannot send it to a lit chip. */
#define SH1106_DRIVE \
	.vcomh = 0x35, .dim_vcomh = 0x22, \
	.divider = 1, .oscillator = 5, \
	.reset_oscillator = 5, .reset_khz = 360, .percent_a_step = 5, .row_clocks = 50, \
	.max_spi_hz = 4000000, .light_ms = 150

/*
 * The letters of .sideways and .diagonal, one for each argument of the command:
 *
 *   P, Q  first and last page		H  columns a step	0  the byte 00
 *   X, Y  first and last column	V  rows a step		F  the byte FF
 *   T     the index of the interval in .scroll_frames
 */
const struct ssd1306_chip ssd1306_chips[SSD1306_CHIP_COUNT] = {
	/* From the SSD1305 datasheet. */
	[SSD1306_CHIP_SSD1305] = {
		.name = "ssd1305",
		.features = SOLOMON_FEATURES | SSD1306_HAS_COLOUR,
		.geometry = SOLOMON_RAM(132, 64), .min_rows = 16,
		.vcomh = 0x34, .dim_vcomh = 0x00,
		.divider = 1, .oscillator = 7,
		.reset_oscillator = 7, .reset_khz = 360, .row_clocks = 50,
		.max_spi_hz = 4000000, .light_ms = 100,
		.sideways = "HPTQ", .diagonal = "HPTQV",
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 2 },
	},
	/* From the SSD1306 datasheet, revisions 1.1 and 1.5. */
	[SSD1306_CHIP_SSD1306] = {
		.name = "ssd1306",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_HAS_EFFECTS |
			    SSD1306_MAY_HAVE_IREF,
		.geometry = SOLOMON_RAM(128, 64), .min_rows = 16,
		.pump = SSD1306_PUMP_SOLOMON,
		.pump_levels = { { 7500000, 0x14 } },
		SSD1306_DRIVE,
		.max_spi_hz = 10000000, .light_ms = 100,
		.sideways = "0PTQ0F", .diagonal = "0PTQV",
		.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
	},
	/* No datasheet: the SSD1306's, and what drivers and users report. */
	[SSD1306_CHIP_SSD1306B] = {
		.name = "ssd1306b",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_HAS_EFFECTS |
			    SSD1306_HAS_IREF,
		.geometry = SOLOMON_RAM(128, 64), .min_rows = 16,
		.pump = SSD1306_PUMP_SOLOMON,
		.pump_levels = { { 7500000, 0x14 }, { 6000000, 0x15 }, { 8500000, 0x94 },
				 { 9000000, 0x95 } },
		SSD1306_DRIVE,
		.max_spi_hz = 10000000, .light_ms = 100,
		.sideways = "0PTQXY", .diagonal = "0PTQV",
		/* Not published; taken to be the SSD1306's. */
		.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
	},
	/* No datasheet: taken to be an SSD1306 with fewer rows and no pump. */
	[SSD1306_CHIP_SSD1307] = {
		.name = "ssd1307",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_NEEDS_PWM,
		.geometry = SOLOMON_RAM(128, 39), .min_rows = 16,
		.vcomh = 0x20, .dim_vcomh = 0x00,
		.divider = 2, .oscillator = 12,
		/* Not published; taken to be the SSD1306's. */
		.reset_oscillator = 8, .reset_khz = 370, .row_clocks = 50,
		.max_spi_hz = 10000000, .light_ms = 100,
	},
	/* From the SSD1309 datasheet. Scrolling and this reset_oscillator are revision 1.1. */
	[SSD1306_CHIP_SSD1309] = {
		.name = "ssd1309",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_HAS_LOCK,
		.geometry = SOLOMON_RAM(128, 64), .min_rows = 16,
		.vcomh = 0x34, .dim_vcomh = 0x00,
		.divider = 1, .oscillator = 10,
		.reset_oscillator = 7, .reset_khz = 450, .row_clocks = 65,
		.max_spi_hz = 10000000, .light_ms = 100,
		.sideways = "0PTQ0XY", .diagonal = "HPTQVXY",
		.scroll_frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
	},
	/* From the SSD1315 datasheet, revision 1.1, and its command table, revision 1.0. */
	[SSD1306_CHIP_SSD1315] = {
		.name = "ssd1315",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_HAS_EFFECTS |
			    SSD1306_HAS_IREF,
		.geometry = SOLOMON_RAM(128, 64), .min_rows = 16,
		.pump = SSD1306_PUMP_SOLOMON,
		.pump_levels = { { 7500000, 0x14 }, { 8500000, 0x94 }, { 9000000, 0x95 } },
		.vcomh = 0x20, .dim_vcomh = 0x10,
		.divider = 1, .oscillator = 8,
		.reset_oscillator = 8, .reset_khz = 688, .row_clocks = 99,
		.max_spi_hz = 10000000, .light_ms = 100,
		.sideways = "0PTQXY", .diagonal = "HPTQVXY",
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
	},
	/* From the SH1106 datasheet. V0.2, V2.3 and V2.6 have the 6.4 V level; V0.1 does not. */
	[SSD1306_CHIP_SH1106] = {
		.name = "sh1106",
		.features = SSD1306_HAS_COM_PINS | SSD1306_HAS_3WIRE | SSD1306_CENTRES_GLASS |
			    SSD1306_BLINKS,
		.geometry = PAGED_RAM(132), .min_rows = 1,
		.pump = SSD1306_PUMP_SINO_WEALTH,
		.pump_levels = { { 8000000, 0x32 }, { 6400000, 0x30 }, { 7400000, 0x31 },
				 { 9000000, 0x33 } },
		SH1106_DRIVE,
	},
	/* From the SH1107 datasheet, V2.1. */
	[SSD1306_CHIP_SH1107] = {
		.name = "sh1107",
		.features = SSD1306_HAS_3WIRE | SSD1306_BLINKS,
		.geometry = {
			.columns = 128, .rows = 128, .scans_columns = true, .start_line_bytes = 2,
			.second_mode = SSD1306_ADDRESSING_VERTICAL, .mode_bytes = 1,
		},
		.min_rows = 8,
		.pump = SSD1306_PUMP_SINO_WEALTH,
		.vcomh = 0x35, .dim_vcomh = 0x22,
		.divider = 1, .oscillator = 5,
		.reset_oscillator = 5, .reset_khz = 720, .percent_a_step = 5, .row_clocks = 50,
		.max_spi_hz = 4000000, .light_ms = 100,
	},
	/* No datasheets: as drivers report them, with the timing of the SH1106 or the SSD1306. */
	[SSD1306_CHIP_CH1115] = {
		.name = "ch1115",
		.features = SSD1306_UNDOCUMENTED | SSD1306_HAS_SEG_PADS | SSD1306_BLINKS,
		.geometry = PAGED_RAM(128), .min_rows = 16,
		.pump = SSD1306_PUMP_SINO_WEALTH,
		.pump_levels = { { 9000000, 0x33 }, { 7400000, 0x31 }, { 8000000, 0x32 },
				 { 10000000, 0x30 } },
		SH1106_DRIVE,
	},
	[SSD1306_CHIP_CH1116] = {
		.name = "ch1116",
		.features = SSD1306_UNDOCUMENTED | SSD1306_HAS_COM_PINS | SSD1306_CENTRES_GLASS |
			    SSD1306_BLINKS,
		.geometry = PAGED_RAM(132), .min_rows = 16,
		.pump = SSD1306_PUMP_SINO_WEALTH,
		.pump_levels = { { 9000000, 0x33 } },
		SH1106_DRIVE,
	},
	[SSD1306_CHIP_SSD1312] = {
		.name = "ssd1312",
		.features = SSD1306_UNDOCUMENTED | SSD1306_HAS_COM_PINS | SSD1306_NEEDS_PAGE_MODE,
		.geometry = PAGED_RAM(128), .min_rows = 16,
		.pump = SSD1306_PUMP_SOLOMON,
		.pump_levels = { { 7500000, 0x14 } },
		SSD1306_DRIVE,
		.max_spi_hz = 4000000, .light_ms = 100,
	},
};

/* Straight lines through the three frequencies that the SSD1306 datasheet gives. */
static u32 ssd1306_curve_hz(u32 oscillator)
{
	if (oscillator <= 8)
		return 270000 + oscillator * (370000 - 270000) / 8;

	return 370000 + (oscillator - 8) * (540000 - 370000) / 7;
}

u32 ssd1306_oscillator_hz(const struct ssd1306_chip *chip, u32 oscillator)
{
	int steps = (int)oscillator - chip->reset_oscillator;

	if (chip->percent_a_step)
		return chip->reset_khz * 10 * (100 + steps * chip->percent_a_step);

	return ssd1306_curve_hz(oscillator) * chip->reset_khz /
	       (ssd1306_curve_hz(chip->reset_oscillator) / 100) * 10;
}

/* The interval code for a step every @frames, or -EINVAL. */
int ssd1306_scroll_code(const struct ssd1306_chip *chip, u32 frames)
{
	int code;

	for (code = 0; frames && code < SSD1306_SCROLL_CODES; code++)
		if (chip->scroll_frames[code] == frames)
			return code;

	return -EINVAL;
}

/* Some chips always move sideways when they move up. */
bool ssd1306_can_scroll_up(const struct ssd1306_chip *chip)
{
	return chip->diagonal && strchr(chip->diagonal, 'H');
}
