/* SPDX-License-Identifier: GPL-2.0-only */
/* The measures against burn-in: dimming an idle panel, and shifting the picture. */

#ifndef SSD1306_BURN_IN_H
#define SSD1306_BURN_IN_H

#include "core/chip/controls.h"
#include "core/flush/schedule.h"

/**
 * struct ssd1306_burn_in - how far the picture has been shifted
 * @shifted_at: the time of the last shift; 0 if shifting is off
 * @step: how many there have been
 */
struct ssd1306_burn_in {
	ktime_t shifted_at;
	unsigned int step;
};

bool ssd1306_dim_if_idle(struct ssd1306_controls *controls, ktime_t edited_at,
			 struct ssd1306_schedule *schedule);
struct ssd1306_shift ssd1306_advance_shift(struct ssd1306_burn_in *burn_in,
					   const struct ssd1306_controls *controls,
					   struct ssd1306_schedule *schedule);

#endif
