/* SPDX-License-Identifier: GPL-2.0-only */
/* A chip as it is fitted to its glass, and all that users can ask of it. */

#ifndef SSD1306_PANEL_H
#define SSD1306_PANEL_H

#include <linux/math.h>

#include "core/chip/chip.h"
#include "core/picture/convert.h"
#include "core/picture/place.h"

/**
 * struct ssd1306_panel - a chip and its glass
 * @chip: the controller
 * @width: in the chip's columns
 * @height: in the chip's rows
 * @width_mm: along the columns
 * @height_mm: along the rows
 * @first_column: of RAM that holds the picture
 * @first_page: of RAM that holds the picture
 * @scanned_lines: the multiplex ratio
 * @com_offset: the display offset
 * @segment_remap: the SEG pins are used from the last to the first
 * @com_reversed: lines are scanned from the last COM pin
 * @com_sequential: COM pins are not interleaved
 * @com_swapped: the left and right COM pins are swapped
 * @transposed: a client's rows are the chip's columns
 * @precharge: the two phases, low nibble first
 * @external_vcc: the glass is not fed by the chip's pump
 * @pump_code: the pump's voltage
 * @iref_microamp: the internal current reference, or 0 for the external one
 * @area_colour: the glass has coloured areas
 * @low_power: the chip's low power mode
 * @pulse_widths: of bank 0 and the three colours
 * @write_only: the chip must never be read
 * @boot_on: the boot loader has lit it
 */
struct ssd1306_panel {
	const struct ssd1306_chip *chip;
	u32 width;
	u32 height;
	u32 width_mm;
	u32 height_mm;
	u32 first_column;
	u32 first_page;
	u32 scanned_lines;
	u32 com_offset;
	bool segment_remap;
	bool com_reversed;
	bool com_sequential;
	bool com_swapped;
	bool transposed;
	u32 precharge[2];
	bool external_vcc;
	u8 pump_code;
	u32 iref_microamp;
	bool area_colour;
	bool low_power;
	u8 pulse_widths[4];
	bool write_only;
	bool boot_on;
};

enum ssd1306_fade {
	SSD1306_FADE_OFF,
	SSD1306_FADE_OUT,
	SSD1306_FADE_BLINK,
};

enum ssd1306_scroll {
	SSD1306_SCROLL_OFF,
	SSD1306_SCROLL_LEFT,
	SSD1306_SCROLL_RIGHT,
	SSD1306_SCROLL_UP,
};

/* The chip's settings that can change at run time; see Documentation/ABI. */
struct ssd1306_settings {
	u32 brightness;
	u32 deep_dim;
	u32 plain_mode;
	u32 blinking_repair;
	u32 divider;
	u32 oscillator;
	u32 invert;
	u32 all_on;
	u32 zoom;
	u32 fade;
	u32 fade_interval;
	u32 scroll;
	u32 scroll_first_page;
	u32 scroll_last_page;
	u32 scroll_interval;
	u32 scroll_rows;
	u32 scroll_fixed_rows;
};

/* The range of every period that users give in milliseconds, beside 0 for never. */
#define SSD1306_MIN_PERIOD_MS	100
#define SSD1306_MAX_PERIOD_MS	86400000

#define SSD1306_MIN_TRANSFER	2
#define SSD1306_MAX_TRANSFER	65535
/* Some adapters cut a longer transfer and report success, and others time out. */
#define SSD1306_DEFAULT_TRANSFER	255

enum ssd1306_idle_action {
	SSD1306_IDLE_DIM,
	SSD1306_IDLE_OFF,
};

/* Nothing but u32, so that a table can describe them and memcmp() can compare them. */
struct ssd1306_controls {
	struct ssd1306_settings chip;
	struct ssd1306_tone tone;
	u32 backlight_off;
	u32 start_line_scroll;
	u32 max_transfer;
	u32 idle_ms;
	u32 idle_action;
	u32 shift_ms;
	u32 shift_pixels;
	u32 shift_sideways;
	u32 keep_picture;
};

#define SSD1306_MAX_DIVIDER	16
#define SSD1306_MAX_OSCILLATOR	15

static inline bool ssd1306_has(const struct ssd1306_panel *panel, unsigned int feature)
{
	return panel->chip->features & feature;
}

/* A scroll may have been asked for before the chip proved to be one that has none. */
static inline bool ssd1306_scrolls(const struct ssd1306_panel *panel,
				   const struct ssd1306_settings *settings)
{
	return settings->scroll && panel->chip->sideways;
}

/* Whether some lines of RAM are not scanned, and so are not shown. */
static inline bool ssd1306_has_hidden_lines(const struct ssd1306_panel *panel)
{
	return panel->scanned_lines < ssd1306_ram_lines(&panel->chip->geometry);
}

static inline struct ssd1306_span ssd1306_glass_columns(const struct ssd1306_panel *panel)
{
	return (struct ssd1306_span){ panel->first_column, panel->first_column + panel->width - 1 };
}

static inline struct ssd1306_placement ssd1306_placement(const struct ssd1306_panel *panel)
{
	return (struct ssd1306_placement){
		.width = panel->width,
		.height = panel->height,
		.first_column = panel->first_column,
		.first_page = panel->first_page,
		.ram_pages = ssd1306_ram_pages(&panel->chip->geometry),
	};
}

void ssd1306_panel_turn(struct ssd1306_panel *panel, u32 degrees, bool mirror_x, bool mirror_y);
bool ssd1306_panel_may_be_sh1106(const struct ssd1306_panel *panel);
void ssd1306_panel_make_sh1106(struct ssd1306_panel *panel);
u32 ssd1306_refresh_millihz(const struct ssd1306_panel *panel,
			    const struct ssd1306_settings *settings);
void ssd1306_choose_refresh(const struct ssd1306_panel *panel, struct ssd1306_settings *settings,
			    u32 millihz);
u32 ssd1306_precharge(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings,
		      unsigned int phase);
u8 ssd1306_vcomh(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings);

static inline u32 ssd1306_frame_period_us(const struct ssd1306_panel *panel,
					  const struct ssd1306_settings *settings)
{
	return DIV_ROUND_UP(1000000000U, ssd1306_refresh_millihz(panel, settings));
}

#endif
