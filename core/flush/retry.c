// SPDX-License-Identifier: GPL-2.0-only
/* When to try again after a bus error, and what to log of it. */

#include <linux/ratelimit.h>

#include "core/flush/retry.h"

/* The pause doubles from the first of these to the second. */
#define FIRST_PAUSE_MS		10
#define USUAL_PAUSE_MS		1000
/* With a late timer and a slow start, a panel that is plugged in still shows within 10 s. */
#define LONGEST_PAUSE_MS	7500
/* A failure may hold a shared bus for long, so pause for this multiple of that. */
#define PAUSE_FACTOR		16

/* After so many failures in a row the panel is taken to be unplugged... */
#define ABSENT_FAILURES		2
/* ...and after so many to stay away. Some adapters log each one. */
#define LONG_ABSENT_FAILURES	30
/* A blanked panel is to get no traffic, so turning it off is not tried for ever. */
#define TURN_OFF_FAILURES	8

#define LOG_INTERVAL		(60 * HZ)
#define LOG_BURST		5

void ssd1306_retry_init(struct ssd1306_retry *retry)
{
	ratelimit_state_init(&retry->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&retry->log_limit, RATELIMIT_MSG_ON_RELEASE);
}

bool ssd1306_retry_panel_absent(const struct ssd1306_retry *retry)
{
	return retry->failures >= ABSENT_FAILURES;
}

static s64 pause_ms(const struct ssd1306_retry *retry, s64 failure_ms)
{
	s64 pause = min(FIRST_PAUSE_MS << min(retry->failures, 8U), USUAL_PAUSE_MS);

	if (retry->failures >= LONG_ABSENT_FAILURES)
		return LONGEST_PAUSE_MS;

	/* A single slow failure is no reason to leave the picture wrong for long. */
	if (!ssd1306_retry_panel_absent(retry))
		return pause;

	return clamp_t(s64, failure_ms * PAUSE_FACTOR, pause, LONGEST_PAUSE_MS);
}

/*
 * The kernel's console may be on this panel. A message is then a new picture, which
 * can fail and cause the next message, so messages are rate-limited. If the limit
 * hides a loss that goes on, a later failure logs it.
 */
void ssd1306_retry_failed(struct ssd1306_retry *retry, const struct ssd1306_link *link, int err)
{
	if (!retry->loss_logged && __ratelimit(&retry->log_limit)) {
		dev_warn(link->bus->dev, "panel lost: no answer %s (%pe), retrying\n",
			 link->bus->where, ERR_PTR(err));
		retry->loss_logged = true;
	}

	retry->at = ktime_add_ms(ktime_get(), pause_ms(retry, link->failure_ms));
	retry->failures++;
}

void ssd1306_retry_succeeded(struct ssd1306_retry *retry, const struct ssd1306_link *link)
{
	if (retry->loss_logged)
		dev_info(link->bus->dev, "panel is back\n");

	retry->loss_logged = false;
	retry->failures = 0;
	retry->failures_when_lit = 0;
}

/* To be called before each attempt. Returns whether to stop telling the panel to turn off. */
bool ssd1306_retry_gives_up(struct ssd1306_retry *retry, bool lit)
{
	if (lit)
		retry->failures_when_lit = retry->failures;

	return retry->failures > retry->failures_when_lit + TURN_OFF_FAILURES;
}
