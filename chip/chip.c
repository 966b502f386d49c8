// SPDX-License-Identifier: GPL-2.0-only
/* The table of controllers, and what follows from it for timing and brightness. */

#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/string.h>

#include "chip/chip.h"

/* Contrast alone dims little, so these levels get help from other registers. */
#define SHORT_PRECHARGE_BELOW	32
#define DIM_VCOMH_BELOW		16

#define SOLOMON_FEATURES	(SSD1306_HAS_WINDOWS | SSD1306_HAS_COM_SWAP)

const struct ssd1306_chip ssd1306_chips[SSD1306_CHIP_COUNT] = {
	[SSD1306_CHIP_SSD1305] = {
		.name = "ssd1305",
		.features = SOLOMON_FEATURES | SSD1306_HAS_COLOUR,
		.columns = 132, .rows = 64, .min_rows = 16,
		.vcomh = 0x34, .dim_vcomh = 0x00,
		.divider = 1, .oscillator = 7,
		.reset_oscillator = 7, .reset_khz = 360, .row_clocks = 50,
		.max_spi_hz = 4000000, .light_ms = 100,
		.sideways = "HPTQ", .diagonal = "HPTQV",
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 2 },
	},
	[SSD1306_CHIP_SSD1306] = {
		.name = "ssd1306",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_HAS_EFFECTS,
		.columns = 128, .rows = 64, .min_rows = 16,
		.pump = SSD1306_PUMP_SOLOMON,
		.pump_levels = { { 7500000, 0x14 } },
		.vcomh = 0x20, .dim_vcomh = 0x00,
		.divider = 1, .oscillator = 8,
		.reset_oscillator = 8, .reset_khz = 370, .row_clocks = 50,
		.max_spi_hz = 10000000, .light_ms = 100,
		.sideways = "0PTQ0F", .diagonal = "0PTQV",
		.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
	},
	[SSD1306_CHIP_SSD1306B] = {
		.name = "ssd1306b",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_HAS_EFFECTS |
			    SSD1306_HAS_IREF,
		.columns = 128, .rows = 64, .min_rows = 16,
		.pump = SSD1306_PUMP_SOLOMON,
		.pump_levels = { { 7500000, 0x14 }, { 6000000, 0x15 }, { 8500000, 0x94 },
				 { 9000000, 0x95 } },
		.vcomh = 0x20, .dim_vcomh = 0x00,
		.divider = 1, .oscillator = 8,
		.reset_oscillator = 8, .reset_khz = 370, .row_clocks = 50,
		.max_spi_hz = 10000000, .light_ms = 100,
		.sideways = "0PTQXY", .diagonal = "0PTQV",
		/* Not published; taken to be the SSD1306's. */
		.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
	},
	[SSD1306_CHIP_SSD1307] = {
		.name = "ssd1307",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_NEEDS_PWM,
		.columns = 128, .rows = 39, .min_rows = 16,
		.vcomh = 0x20, .dim_vcomh = 0x00,
		.divider = 2, .oscillator = 12,
		/* Likewise. */
		.reset_oscillator = 8, .reset_khz = 370, .row_clocks = 50,
		.max_spi_hz = 10000000, .light_ms = 100,
	},
	[SSD1306_CHIP_SSD1309] = {
		.name = "ssd1309",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_HAS_LOCK,
		.columns = 128, .rows = 64, .min_rows = 16,
		.vcomh = 0x34, .dim_vcomh = 0x00,
		.divider = 1, .oscillator = 10,
		.reset_oscillator = 7, .reset_khz = 450, .row_clocks = 65,
		.max_spi_hz = 10000000, .light_ms = 100,
		.sideways = "0PTQ0XY", .diagonal = "HPTQVXY",
		.scroll_frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
	},
	[SSD1306_CHIP_SSD1315] = {
		.name = "ssd1315",
		.features = SOLOMON_FEATURES | SSD1306_HAS_3WIRE | SSD1306_HAS_EFFECTS |
			    SSD1306_HAS_IREF,
		.columns = 128, .rows = 64, .min_rows = 16,
		.pump = SSD1306_PUMP_SOLOMON,
		.pump_levels = { { 7500000, 0x14 }, { 8500000, 0x94 }, { 9000000, 0x95 } },
		.vcomh = 0x20, .dim_vcomh = 0x10,
		.divider = 1, .oscillator = 8,
		.reset_oscillator = 8, .reset_khz = 688, .row_clocks = 99,
		.max_spi_hz = 10000000, .light_ms = 100,
		.sideways = "0PTQXY", .diagonal = "HPTQVXY",
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
	},
	[SSD1306_CHIP_SH1106] = {
		.name = "sh1106",
		.features = SSD1306_HAS_3WIRE,
		.columns = 132, .rows = 64, .min_rows = 1,
		.pump = SSD1306_PUMP_SINO_WEALTH,
		.pump_levels = { { 8000000, 0x32 }, { 6400000, 0x30 }, { 7400000, 0x31 },
				 { 9000000, 0x33 } },
		.vcomh = 0x40, .dim_vcomh = 0x22,
		.divider = 1, .oscillator = 5,
		.reset_oscillator = 5, .reset_khz = 360, .percent_a_step = 5, .row_clocks = 50,
		.max_spi_hz = 4000000, .light_ms = 150,
	},
};

/* Straight lines through the three frequencies that the SSD1306 datasheet gives. */
static u32 ssd1306_curve_hz(u32 oscillator)
{
	if (oscillator <= 8)
		return 270000 + oscillator * (370000 - 270000) / 8;

	return 370000 + (oscillator - 8) * (540000 - 370000) / 7;
}

static u32 oscillator_hz(const struct ssd1306_chip *chip, u32 oscillator)
{
	int steps = (int)oscillator - chip->reset_oscillator;

	if (chip->percent_a_step)
		return chip->reset_khz * 10 * (100 + steps * chip->percent_a_step);

	return ssd1306_curve_hz(oscillator) * chip->reset_khz /
	       (ssd1306_curve_hz(chip->reset_oscillator) / 100) * 10;
}

/* The length in clocks of a precharge phase, shortened at low brightness. */
u32 ssd1306_precharge(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings,
		      unsigned int phase)
{
	u32 clocks = panel->precharge[phase];

	if (settings->brightness >= SHORT_PRECHARGE_BELOW)
		return clocks;

	return 1 + (clocks - 1) * settings->brightness / SHORT_PRECHARGE_BELOW;
}

u8 ssd1306_vcomh(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings)
{
	return settings->brightness < DIM_VCOMH_BELOW ? panel->chip->dim_vcomh : panel->chip->vcomh;
}

u32 ssd1306_refresh_millihz(const struct ssd1306_panel *panel,
			    const struct ssd1306_settings *settings)
{
	u32 row_clocks = panel->chip->row_clocks + ssd1306_precharge(panel, settings, 0) +
			 ssd1306_precharge(panel, settings, 1);

	return oscillator_hz(panel->chip, settings->oscillator) * 1000 /
	       (settings->divider * row_clocks * panel->height);
}

/* Sets the divider and the oscillator that come nearest to @millihz. */
void ssd1306_choose_refresh(const struct ssd1306_panel *panel, struct ssd1306_settings *settings,
			    u32 millihz)
{
	struct ssd1306_settings trial = *settings;
	u32 least = U32_MAX;

	for (trial.divider = 1; trial.divider <= SSD1306_MAX_DIVIDER; trial.divider++) {
		for (trial.oscillator = 0; trial.oscillator <= SSD1306_MAX_OSCILLATOR;
		     trial.oscillator++) {
			u32 rate = ssd1306_refresh_millihz(panel, &trial);
			u32 miss = rate > millihz ? rate - millihz : millihz - rate;

			if (miss < least) {
				least = miss;
				*settings = trial;
			}
		}
	}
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
