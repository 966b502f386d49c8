// SPDX-License-Identifier: GPL-2.0-only
/*
 * Background repair: rewriting the chip piece by piece, against silent faults.
 *
 * Each step sends a piece of RAM, with all that decides where the piece lands. The
 * last step of a round adds the other registers. So everything is right one round
 * after a fault, wherever in the round that fell.
 */

#include <linux/math64.h>

#include "core/flush/readback.h"
#include "core/flush/repair.h"

/* The share of the bus's time that repair takes at most, unless the user sets its period. */
#define BUS_SHARE_PERMILLE	17
/* About as many as the longest step has. */
#define STEP_COMMAND_BYTES	16

static void invalidate_register(struct ssd1306_link *link, enum ssd1306_register which)
{
	link->registers.value[which].length = 0;
}

static bool must_avoid_blink(const struct ssd1306_link *link,
			     const struct ssd1306_settings *settings)
{
	return ssd1306_has(link->panel, SSD1306_BLINKS) && !settings->blinking_repair;
}

/* Whether the register can be sent again to a lit chip without that showing. */
static bool rewrites_unseen(const struct ssd1306_link *link,
			    const struct ssd1306_settings *settings, enum ssd1306_register which)
{
	switch (which) {
	case SSD1306_REG_FADE:
	case SSD1306_REG_CONTRAST:
		return !settings->fade;
	case SSD1306_REG_PRECHARGE:
	case SSD1306_REG_VCOMH:
		return !must_avoid_blink(link, settings);
	default:
		return true;
	}
}

static void add_registers(struct ssd1306_link *link, const struct ssd1306_settings *settings,
			  bool all)
{
	unsigned int i;

	invalidate_register(link, SSD1306_REG_LOCK);
	invalidate_register(link, SSD1306_REG_SEGMENT_REMAP);
	invalidate_register(link, SSD1306_REG_PAGE_MODE);
	for (i = 0; all && i < SSD1306_REG_COUNT; i++)
		if (rewrites_unseen(link, settings, i))
			invalidate_register(link, i);

	ssd1306_link_add_settings(link, settings);
}

/* A page for each step, or half of one if there are few. */
static struct ssd1306_window piece_of_ram(const struct ssd1306_link *link, unsigned int step)
{
	struct ssd1306_window piece = ssd1306_link_used_ram(link);
	unsigned int pages = ssd1306_span_length(piece.pages);
	unsigned int middle = (piece.columns.first + piece.columns.last) / 2;

	if (2 * pages <= SSD1306_REPAIR_STEPS && middle < piece.columns.last) {
		if (step % 2)
			piece.columns.first = middle + 1;
		else
			piece.columns.last = middle;
		step /= 2;
	}
	piece.pages.first = step % pages;
	piece.pages.last = piece.pages.first;

	return piece;
}

/**
 * ssd1306_repair_step - send the next step
 * @repair: says which that is
 * @link: a chip that shows what it was last asked to
 * @settings: those that it was last given
 *
 * Return: 0, or the bus's error.
 */
int ssd1306_repair_step(struct ssd1306_repair *repair, struct ssd1306_link *link,
			const struct ssd1306_settings *settings)
{
	struct ssd1306_window piece = piece_of_ram(link, repair->step);
	bool last = repair->step == SSD1306_REPAIR_STEPS - 1;
	const struct ssd1306_panel *panel = link->panel;
	int err;

	repair->step = last ? 0 : repair->step + 1;
	add_registers(link, settings, last);

	/* Where the scroll has got to is not known, so RAM cannot be rewritten. */
	if (link->scroll.length)
		return ssd1306_link_send(link, 0);

	/* A corrupted byte may have started a scroll, or narrowed the area for the start line. */
	ssd1306_add_scroll_stop(&link->commands, panel);
	if (last && !ssd1306_has_hidden_lines(panel))
		ssd1306_add_scroll_area_reset(&link->commands, panel, false);
	if (last)
		ssd1306_add_pump_on(&link->commands, panel, true);

	err = ssd1306_link_rewrite(link, &piece);
	if (err)
		return err;

	/*
	 * After a brown-out this lights whatever is still wrong in RAM. So it goes out
	 * only once a round, and only if the chip cannot tell us that it is off.
	 */
	if (last && !ssd1306_status_is_usable(link) && !must_avoid_blink(link, settings))
		ssd1306_add_on(&link->commands);

	return ssd1306_link_send(link, 0);
}

static s64 bus_time_ns(const struct ssd1306_link *link, u32 clocks)
{
	return (u64)clocks * ssd1306_link_clock_ns(link);
}

/* To follow a write of everything. The first step, too, must be saved up for. */
void ssd1306_repair_restart(struct ssd1306_repair *repair, const struct ssd1306_link *link,
			    ktime_t now)
{
	struct ssd1306_window piece = piece_of_ram(link, 0);

	repair->ticked_at = now;
	repair->credit_ns = -bus_time_ns(link, ssd1306_write_cost(&link->bus->prices,
								  STEP_COMMAND_BYTES,
								  ssd1306_window_bytes(&piece)));
}

static u64 tick_us(const struct ssd1306_link *link, struct ssd1306_repair_pace pace)
{
	u64 tick = (u64)pace.period_ms * USEC_PER_MSEC / SSD1306_REPAIR_STEPS;
	u64 read_ns = bus_time_ns(link, ssd1306_status_read_clocks(link));

	if (pace.chosen || !ssd1306_status_is_usable(link))
		return tick;

	/* Reading the status gets half of the share at most. */
	return max(tick, div_u64(2 * read_ns, BUS_SHARE_PERMILLE));
}

/**
 * ssd1306_repair_run - do the repair that is due, if any
 * @repair: how far it has got
 * @link: a chip that shows what it was last asked to
 * @settings: those that it was last given
 * @pace: from the module parameter
 * @schedule: is told when more will be due
 *
 * Each tick reads the status, and sends a step if the bus is fast enough for that.
 * A chip that says it is off is left in the state SSD1306_LINK_UNKNOWN.
 *
 * Return: 0, or the bus's error.
 */
int ssd1306_repair_run(struct ssd1306_repair *repair, struct ssd1306_link *link,
		       const struct ssd1306_settings *settings, struct ssd1306_repair_pace pace,
		       struct ssd1306_schedule *schedule)
{
	u32 clocks_before = link->clocks;
	int err = 0;
	u64 tick;

	if (!pace.period_ms || link->plain_mode)
		return 0;

	tick = tick_us(link, pace);
	if (!ssd1306_period_elapsed(schedule, &repair->ticked_at, tick))
		return 0;

	if (ssd1306_chip_went_dark(link)) {
		link->state = SSD1306_LINK_UNKNOWN;
		return 0;
	}

	/* A thousandth of a microsecond is a nanosecond. */
	repair->credit_ns = min_t(s64, repair->credit_ns, 0) + tick * BUS_SHARE_PERMILLE;
	if (pace.chosen || repair->credit_ns >= 0)
		err = ssd1306_repair_step(repair, link, settings);

	if (!pace.chosen)
		repair->credit_ns -= bus_time_ns(link, link->clocks - clocks_before);

	return err;
}
