/* SPDX-License-Identifier: GPL-2.0-only */
/* When to try again after a bus error, and what to log of it. */

#ifndef SSD1306_RETRY_H
#define SSD1306_RETRY_H

#include <linux/ratelimit_types.h>

#include "core/flush/link.h"

/**
 * struct ssd1306_retry - the state of a run of failures
 * @failures: in a row
 * @failures_when_lit: those of them that came before the panel was blanked
 * @at: no attempt is made before then
 * @loss_logged: the log says that the panel is lost
 * @log_limit: on such messages
 */
struct ssd1306_retry {
	unsigned int failures;
	unsigned int failures_when_lit;
	ktime_t at;
	bool loss_logged;
	struct ratelimit_state log_limit;
};

void ssd1306_retry_init(struct ssd1306_retry *retry);
void ssd1306_retry_failed(struct ssd1306_retry *retry, const struct ssd1306_link *link, int err);
void ssd1306_retry_succeeded(struct ssd1306_retry *retry, const struct ssd1306_link *link);
bool ssd1306_retry_panel_absent(const struct ssd1306_retry *retry);
bool ssd1306_retry_gives_up(struct ssd1306_retry *retry, bool lit);

#endif
