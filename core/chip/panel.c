// SPDX-License-Identifier: GPL-2.0-only
/* What follows from a panel's description: its orientation, refresh rate and dimming. */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "core/chip/panel.h"

/* Contrast alone dims little, so these levels get help from other registers. */
#define SHORT_PRECHARGE_BELOW	32
#define DIM_VCOMH_BELOW		16

static void mirror_segments(struct ssd1306_panel *panel)
{
	const struct ssd1306_geometry *geometry = &panel->chip->geometry;

	panel->segment_remap = !panel->segment_remap;
	if (geometry->scans_columns)
		panel->first_page = (geometry->rows - panel->height) / SSD1306_PAGE_ROWS -
				    panel->first_page;
	else
		panel->first_column = geometry->columns - panel->width - panel->first_column;
}

static void mirror_scan(struct ssd1306_panel *panel)
{
	const struct ssd1306_geometry *geometry = &panel->chip->geometry;

	panel->com_reversed = !panel->com_reversed;
	panel->com_offset = -panel->com_offset % ssd1306_ram_lines(geometry);
	if (geometry->scans_columns)
		panel->first_column = panel->scanned_lines - panel->width - panel->first_column;
}

/*
 * Turns the picture of @panel, which is upright so far, and mirrors it. Any such
 * change is a transposition, done in software, and the chip's two remaps.
 */
void ssd1306_panel_turn(struct ssd1306_panel *panel, u32 degrees, bool mirror_x, bool mirror_y)
{
	bool quarter_turn = degrees == 90 || degrees == 270;

	if (quarter_turn)
		swap(mirror_x, mirror_y);
	mirror_x ^= degrees == 90 || degrees == 180;
	mirror_y ^= degrees == 180 || degrees == 270;

	/* From here on x runs along the SEG pins, and y along the scan. */
	if (panel->transposed != panel->chip->geometry.scans_columns)
		swap(mirror_x, mirror_y);
	if (mirror_x)
		mirror_segments(panel);
	if (mirror_y)
		mirror_scan(panel);

	panel->transposed ^= quarter_turn;
}

/* Many 1.3" modules that are sold as a 128x64 SSD1306 have an SH1106. */
bool ssd1306_panel_may_be_sh1106(const struct ssd1306_panel *panel)
{
	return panel->chip == &ssd1306_chips[SSD1306_CHIP_SSD1306] && panel->width == 128 &&
	       panel->height == 64;
}

/* Changes the description of such a module to what it really is. */
void ssd1306_panel_make_sh1106(struct ssd1306_panel *panel)
{
	panel->chip = &ssd1306_chips[SSD1306_CHIP_SH1106];
	panel->first_column = (panel->chip->geometry.columns - panel->width) / 2;
	panel->pump_code = panel->chip->pump_levels[0].code;
	panel->com_swapped = false;
	panel->iref_microamp = 0;
}

/* The length in clocks of a precharge phase, shortened at low brightness if that is safe. */
u32 ssd1306_precharge(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings,
		      unsigned int phase)
{
	u32 clocks = panel->precharge[phase];

	if (settings->brightness >= SHORT_PRECHARGE_BELOW || settings->plain_mode)
		return clocks;
	if (ssd1306_has(panel, SSD1306_BLINKS) && !settings->deep_dim)
		return clocks;

	return 1 + (clocks - 1) * settings->brightness / SHORT_PRECHARGE_BELOW;
}

u8 ssd1306_vcomh(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings)
{
	/* Some glass goes black at the dim level, so the user must ask for it. */
	if (settings->deep_dim && !settings->plain_mode && settings->brightness < DIM_VCOMH_BELOW)
		return panel->chip->dim_vcomh;

	return panel->chip->vcomh;
}

u32 ssd1306_refresh_millihz(const struct ssd1306_panel *panel,
			    const struct ssd1306_settings *settings)
{
	u32 row_clocks = panel->chip->row_clocks + ssd1306_precharge(panel, settings, 0) +
			 ssd1306_precharge(panel, settings, 1);

	return ssd1306_oscillator_hz(panel->chip, settings->oscillator) * 1000 /
	       (settings->divider * row_clocks * panel->scanned_lines);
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
