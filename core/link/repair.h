/* SPDX-License-Identifier: GPL-2.0-only */
/* When the background repair reads the chip, and when it rewrites it. */

#ifndef SSD1306_REPAIR_H
#define SSD1306_REPAIR_H

#include "core/link/readback.h"

struct ssd1306_repair {
	/* The caller's to set */
	unsigned int period_ms;		/* of a round, or 0 for no repair */
	bool period_chosen;		/* the user gave it, so it holds whatever it costs */

	ktime_t polled_at;
	ktime_t stepped_at;		/* when the last step fell due */
	unsigned int due;		/* steps of this round whose time has come */
	unsigned int sent;		/* and those that have been sent */
	ktime_t next_at;
};

/* Whether @period_us has passed since *@last, which then moves on. Skips periods if late. */
static inline bool ssd1306_period_elapsed(ktime_t *last, u64 period_us, ktime_t now)
{
	ktime_t due = ktime_add_us(*last, period_us);

	if (ktime_before(now, due))
		return false;

	*last = ktime_before(now, ktime_add_us(due, period_us)) ? due : now;

	return true;
}

void ssd1306_repair_restart(struct ssd1306_repair *repair, ktime_t now);
int ssd1306_repair_run(struct ssd1306_repair *repair, struct ssd1306_readback *readback);

#endif
