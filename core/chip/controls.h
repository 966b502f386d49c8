/* SPDX-License-Identifier: GPL-2.0-only */
/* All that users can ask of a panel. Documentation/ABI says what each control means. */

#ifndef SSD1306_CONTROLS_H
#define SSD1306_CONTROLS_H

#include "core/chip/panel.h"
#include "core/picture/convert.h"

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

#endif
