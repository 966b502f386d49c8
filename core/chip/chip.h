/* SPDX-License-Identifier: GPL-2.0-only */
/* The table of controllers. */

#ifndef SSD1306_CHIP_H
#define SSD1306_CHIP_H

#include <linux/bits.h>

#include "core/plan/geometry.h"

enum ssd1306_chip_id {
	SSD1306_CHIP_SSD1305,
	SSD1306_CHIP_SSD1306,
	SSD1306_CHIP_SSD1306B,
	SSD1306_CHIP_SSD1307,
	SSD1306_CHIP_SSD1309,
	SSD1306_CHIP_SSD1312,
	SSD1306_CHIP_SSD1315,
	SSD1306_CHIP_SH1106,
	SSD1306_CHIP_SH1107,
	SSD1306_CHIP_CH1115,
	SSD1306_CHIP_CH1116,
	SSD1306_CHIP_COUNT
};

enum ssd1306_pump {
	SSD1306_PUMP_NONE,
	SSD1306_PUMP_SOLOMON,
	SSD1306_PUMP_SINO_WEALTH,
};

#define SSD1306_HAS_EFFECTS	BIT(0)	/* fade, blink and zoom */
#define SSD1306_HAS_IREF	BIT(1)	/* an internal current reference */
#define SSD1306_MAY_HAVE_IREF	BIT(2)	/* some that are sold under its name have one */
#define SSD1306_HAS_LOCK	BIT(3)	/* a command that locks out the others */
#define SSD1306_HAS_COLOUR	BIT(4)	/* area colour and pulse widths */
#define SSD1306_HAS_COM_PINS	BIT(5)	/* COM pins are sequential or interleaved */
#define SSD1306_HAS_COM_SWAP	BIT(6)	/* left and right COM pins can swap */
#define SSD1306_HAS_SEG_PADS	BIT(7)	/* a command for the order of SEG pins */
#define SSD1306_HAS_3WIRE	BIT(8)
#define SSD1306_NEEDS_PWM	BIT(9)
#define SSD1306_NEEDS_PAGE_MODE	BIT(10)	/* has other modes, none of which we use */
#define SSD1306_CENTRES_GLASS	BIT(11)	/* narrow glass is in the middle of its columns */
/* It goes dark for a moment if it is sent D9 or DB while lit. */
#define SSD1306_BLINKS		BIT(12)
/* No datasheet was found, so it gets only what proven drivers send. */
#define SSD1306_UNDOCUMENTED	BIT(13)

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
 * @features: the flags above
 * @geometry: of its RAM
 * @min_rows: the least height of its glass
 * @pump: how its charge pump is driven
 * @pump_levels: the voltages of the pump, the default first; none if it is fixed
 * @vcomh: the usual COM deselect level
 * @dim_vcomh: the level for the lowest brightness, if the user asks for it
 * @divider: the default of solomon,dclk-div
 * @oscillator: the default of solomon,dclk-frq
 * @reset_oscillator: the oscillator setting after reset
 * @reset_khz: the frequency at that setting
 * @percent_a_step: of that frequency, or 0 to follow the SSD1306's curve
 * @row_clocks: the clocks of one row, less precharge
 * @max_spi_hz: the fastest SPI clock
 * @light_ms: from "display on" to light
 * @sideways: the arguments of a horizontal scroll, a letter each, as the legend
 *	in chip.c explains; NULL if the chip does not scroll
 * @diagonal: the arguments of a scroll with a vertical part, in the same letters
 * @scroll_frames: frames a step for each interval code; 0 if it is invalid
 */
struct ssd1306_chip {
	const char *name;
	unsigned int features;
	struct ssd1306_geometry geometry;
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

/* Where a RAM of fewer rows wraps round is not documented. */
static inline bool ssd1306_can_move_start_line(const struct ssd1306_chip *chip)
{
	return chip->geometry.rows >= SSD1306_ROW_LINES && !(chip->features & SSD1306_UNDOCUMENTED);
}

u32 ssd1306_oscillator_hz(const struct ssd1306_chip *chip, u32 oscillator);
int ssd1306_scroll_code(const struct ssd1306_chip *chip, u32 frames);
bool ssd1306_can_scroll_up(const struct ssd1306_chip *chip);

#endif
