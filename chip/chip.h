/* SPDX-License-Identifier: GPL-2.0-only */
/* The controllers, how one is fitted to its glass, and its settings. */

#ifndef SSD1306_CHIP_H
#define SSD1306_CHIP_H

#include <linux/bits.h>

#include "picture/frame.h"

enum ssd1306_chip_id {
	SSD1306_CHIP_SSD1305,
	SSD1306_CHIP_SSD1306,
	SSD1306_CHIP_SSD1306B,
	SSD1306_CHIP_SSD1307,
	SSD1306_CHIP_SSD1309,
	SSD1306_CHIP_SSD1315,
	SSD1306_CHIP_SH1106,
	SSD1306_CHIP_COUNT
};

enum ssd1306_pump {
	SSD1306_PUMP_NONE,
	SSD1306_PUMP_SOLOMON,
	SSD1306_PUMP_SINO_WEALTH,
};

#define SSD1306_HAS_WINDOWS	BIT(0)	/* horizontal addressing */
#define SSD1306_HAS_EFFECTS	BIT(1)	/* fade, blink and zoom */
#define SSD1306_HAS_IREF	BIT(2)	/* an internal current reference */
#define SSD1306_HAS_LOCK	BIT(3)	/* a command that locks out the others */
#define SSD1306_HAS_COLOUR	BIT(4)	/* area colour and pulse widths */
#define SSD1306_HAS_COM_SWAP	BIT(5)	/* left and right COM pins can swap */
#define SSD1306_HAS_3WIRE	BIT(6)
#define SSD1306_NEEDS_PWM	BIT(7)

#define SSD1306_SCROLL_CODES	8
#define SSD1306_SLOWEST_SCROLL	256
#define SSD1306_PUMP_LEVELS	4

struct ssd1306_pump_level {
	u32 microvolt;
	u8 code;
};

/**
 * struct ssd1306_chip - one kind of controller
 * @name: as in its compatible
 * @features: SSD1306_HAS_* and SSD1306_NEEDS_*
 * @columns: of RAM
 * @rows: of RAM
 * @min_rows: the fewest that it can scan
 * @pump: how its charge pump is driven
 * @pump_levels: the voltages of the pump, the default first
 * @vcomh: the usual COM deselect level
 * @dim_vcomh: the one for the lowest brightness
 * @divider: the default of solomon,dclk-div
 * @oscillator: the default of solomon,dclk-frq
 * @reset_oscillator: the oscillator setting after reset
 * @reset_khz: the frequency at that setting
 * @percent_a_step: of that frequency, or 0 to follow the SSD1306's curve
 * @row_clocks: the clocks of one row, less precharge
 * @max_spi_hz: the fastest SPI clock
 * @light_ms: from "display on" to light
 * @sideways: the arguments of a horizontal scroll, one letter each; see
 *	scroll_argument(). NULL if the chip does not scroll.
 * @diagonal: likewise for a scroll with a vertical part
 * @scroll_frames: frames a step for each interval code; 0 if it is invalid
 */
struct ssd1306_chip {
	const char *name;
	unsigned int features;
	u8 columns;
	u8 rows;
	u8 min_rows;
	enum ssd1306_pump pump;
	struct ssd1306_pump_level pump_levels[SSD1306_PUMP_LEVELS];
	u8 vcomh;
	u8 dim_vcomh;
	u8 divider;
	u8 oscillator;
	u8 reset_oscillator;
	u16 reset_khz;
	u8 percent_a_step;
	u8 row_clocks;
	u32 max_spi_hz;
	u16 light_ms;
	const char *sideways;
	const char *diagonal;
	u16 scroll_frames[SSD1306_SCROLL_CODES];
};

extern const struct ssd1306_chip ssd1306_chips[SSD1306_CHIP_COUNT];

/**
 * struct ssd1306_panel - a chip and its glass; fixed from probe on
 * @chip: the controller
 * @width: in the chip's columns
 * @height: in the chip's rows
 * @width_mm: along the columns
 * @height_mm: along the rows
 * @first_column: of RAM that holds the picture
 * @first_page: likewise
 * @com_offset: the display offset
 * @segment_remap: column 0 is on the last SEG pin
 * @com_reversed: rows are scanned from the last COM pin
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
 */
struct ssd1306_panel {
	const struct ssd1306_chip *chip;
	u32 width;
	u32 height;
	u32 width_mm;
	u32 height_mm;
	u32 first_column;
	u32 first_page;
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

#define SSD1306_MAX_DIVIDER	16
#define SSD1306_MAX_OSCILLATOR	15

static inline bool ssd1306_has(const struct ssd1306_panel *panel, unsigned int feature)
{
	return panel->chip->features & feature;
}

/* Where a smaller RAM wraps round is not documented. */
static inline bool ssd1306_can_move_start_line(const struct ssd1306_chip *chip)
{
	return chip->rows == SSD1306_MAX_ROWS;
}

u32 ssd1306_refresh_millihz(const struct ssd1306_panel *panel,
			    const struct ssd1306_settings *settings);
void ssd1306_choose_refresh(const struct ssd1306_panel *panel, struct ssd1306_settings *settings,
			    u32 millihz);
u32 ssd1306_precharge(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings,
		      unsigned int phase);
u8 ssd1306_vcomh(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings);
int ssd1306_scroll_code(const struct ssd1306_chip *chip, u32 frames);
bool ssd1306_can_scroll_up(const struct ssd1306_chip *chip);

#endif
