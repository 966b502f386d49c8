// SPDX-License-Identifier: GPL-2.0-only
/* The measures against burn-in: dimming an idle panel, and shifting the picture. */

#include "core/flush/burn_in.h"

/* Returns whether a lit panel is idle, having lowered the brightness in @controls if so. */
bool ssd1306_dim_if_idle(struct ssd1306_controls *controls, ktime_t edited_at,
			 struct ssd1306_schedule *schedule)
{
	if (!controls->idle_ms ||
	    !ssd1306_timer_expired(schedule, ktime_add_ms(edited_at, controls->idle_ms)))
		return false;

	controls->chip.brightness = controls->idle_action == SSD1306_IDLE_DIM ? 1 : 0;

	return true;
}

/* Returns the shift that the picture is to have now. */
struct ssd1306_shift ssd1306_advance_shift(struct ssd1306_burn_in *burn_in,
					   const struct ssd1306_controls *controls,
					   struct ssd1306_schedule *schedule)
{
	if (!controls->shift_ms || controls->chip.scroll) {
		*burn_in = (struct ssd1306_burn_in){ };
	} else {
		burn_in->shifted_at = burn_in->shifted_at ?: schedule->now;
		burn_in->step += ssd1306_period_elapsed(schedule, &burn_in->shifted_at,
							(u64)controls->shift_ms * USEC_PER_MSEC);
	}

	return ssd1306_shift_at(burn_in->step, controls->shift_pixels);
}
