// SPDX-License-Identifier: GPL-2.0-only
/*
 * When the background repair reads the chip, and when it rewrites it.
 *
 * A round rewrites everything once, in steps. A chip that would tell of a brown-out gets
 * each step as it falls due. Any other is blind: it may have been dark since the last
 * round, with noise in its RAM, and has to be sent "display on" in case. So its steps are
 * saved up and sent together, and leave a brown-out next to no time to come between the
 * first of them and that command.
 */

#include <linux/math64.h>

#include "core/link/repair.h"

#define STEPS		SSD1306_REPAIR_STEPS
/*
 * The share of the bus's time that repair takes at most, unless the user sets its period.
 * Nanoseconds that are divided by it give microseconds.
 */
#define SHARE_PERMILLE	18

/* All has just been sent. */
void ssd1306_repair_restart(struct ssd1306_repair *repair, ktime_t now)
{
	repair->polled_at = now;
	repair->stepped_at = now;
	repair->due = 0;
	repair->sent = 0;
}

static u64 step_ns(const struct ssd1306_link *link)
{
	return ssd1306_link_time_ns(link, ssd1306_repair_step_clocks(link));
}

/* Reading gets half of the share at most, and rewriting the rest. */
static void choose_periods(const struct ssd1306_repair *repair,
			   const struct ssd1306_readback *readback, u64 *poll_us, u64 *step_us)
{
	const struct ssd1306_link *link = readback->link;
	u64 read_ns = 0;

	*poll_us = (u64)repair->period_ms * USEC_PER_MSEC / STEPS;
	*step_us = *poll_us;
	if (repair->period_chosen)
		return;

	if (ssd1306_readback_answers(readback))
		read_ns = ssd1306_link_time_ns(link, ssd1306_read_clocks(link));
	*poll_us = max(*poll_us, div_u64(read_ns, SHARE_PERMILLE / 2));
	*step_us = max(*step_us, div_u64(step_ns(link), SHARE_PERMILLE -
					 DIV64_U64_ROUND_UP(read_ns, *poll_us)));
}

/*
 * After a brown-out within a blind round, "display on" lights the noise that the steps
 * before it have left. Solomon's pump prevents that, since only the first step starts it.
 * Other chips get the steps again behind that command, if the bus has time to spare.
 */
static unsigned int blind_round_steps(const struct ssd1306_link *link, u64 step_us)
{
	if (link->panel->chip->pump == SSD1306_PUMP_SOLOMON && !link->panel->external_vcc)
		return STEPS;

	return 2 * step_ns(link) <= step_us * (SHARE_PERMILLE / 2) ? 2 * STEPS : STEPS;
}

/* Sends steps until there have been @count, or only one if frames would be held up. */
static int send_steps(struct ssd1306_repair *repair, struct ssd1306_link *link,
		      unsigned int count, bool blind)
{
	int err = 0;

	while (!err && repair->sent < count) {
		err = ssd1306_send_repair(link, repair->sent % STEPS,
					  blind && repair->sent < STEPS);
		repair->sent++;
		if (link->bus->slow)
			break;
	}

	return err;
}

/**
 * ssd1306_repair_run - do what is due, and set @repair->next_at
 * @repair: has a period
 * @readback: a lit chip
 *
 * Return: an enum ssd1306_status, or an error. After any status but "lit" or "unknown",
 * nothing has been written.
 */
int ssd1306_repair_run(struct ssd1306_repair *repair, struct ssd1306_readback *readback)
{
	struct ssd1306_link *link = readback->link;
	int err, status = SSD1306_STATUS_UNKNOWN;
	unsigned int count, round_steps;
	ktime_t now = link->now(link);
	u64 poll_us, step_us;
	bool blind;

	repair->next_at = now;
	choose_periods(repair, readback, &poll_us, &step_us);
	if (ssd1306_period_elapsed(&repair->polled_at, poll_us, now))
		status = ssd1306_readback_poll(readback);
	if (status != SSD1306_STATUS_UNKNOWN && status != SSD1306_STATUS_LIT)
		return status;

	blind = !ssd1306_readback_reliable(readback);
	round_steps = blind ? blind_round_steps(link, step_us) : STEPS;
	repair->due += ssd1306_period_elapsed(&repair->stepped_at, step_us, now);
	if (repair->due >= STEPS)
		count = round_steps;
	else
		count = blind ? 0 : repair->due;

	/* A chip that has gone blind begins its round again. */
	repair->sent = min(repair->sent, count);
	err = send_steps(repair, link, count, blind);
	if (repair->sent == round_steps) {
		repair->due = min(repair->due - STEPS, STEPS / 2U);
		repair->sent = 0;
	} else if (repair->sent < count) {
		return err ?: status;
	}

	repair->next_at = min(ktime_add_us(repair->polled_at, poll_us),
			      ktime_add_us(repair->stepped_at, step_us));

	return err ?: status;
}
