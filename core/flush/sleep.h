/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting for a moment that may have passed already. */

#ifndef SSD1306_SLEEP_H
#define SSD1306_SLEEP_H

#include <linux/delay.h>
#include <linux/ktime.h>

static inline void ssd1306_sleep_until(ktime_t moment)
{
	s64 us = ktime_us_delta(moment, ktime_get());

	if (us > 0)
		usleep_range(us + 1, us + 50);
}

#endif
