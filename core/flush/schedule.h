/* SPDX-License-Identifier: GPL-2.0-only */
/* Collects, during one run of the worker, when it must run next. */

#ifndef SSD1306_SCHEDULE_H
#define SSD1306_SCHEDULE_H

#include <linux/ktime.h>
#include <linux/minmax.h>

/**
 * struct ssd1306_schedule - the clock of one run
 * @now: when the run began
 * @next_at: the earliest moment that something waits for, or KTIME_MAX
 */
struct ssd1306_schedule {
	ktime_t now;
	ktime_t next_at;
};

/* Whether @moment has come. If not, the worker will run again by then. */
static inline bool ssd1306_timer_expired(struct ssd1306_schedule *schedule, ktime_t moment)
{
	if (!ktime_after(moment, schedule->now))
		return true;

	schedule->next_at = min(schedule->next_at, moment);

	return false;
}

/* Whether @period_us has passed since *@last, which then moves on. Skips periods if late. */
static inline bool ssd1306_period_elapsed(struct ssd1306_schedule *schedule, ktime_t *last,
					  u64 period_us)
{
	if (!ssd1306_timer_expired(schedule, ktime_add_us(*last, period_us)))
		return false;

	*last = ktime_add_us(*last, period_us);
	if (ssd1306_timer_expired(schedule, ktime_add_us(*last, period_us))) {
		*last = schedule->now;
		ssd1306_timer_expired(schedule, ktime_add_us(*last, period_us));
	}

	return true;
}

#endif
