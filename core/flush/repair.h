/* SPDX-License-Identifier: GPL-2.0-only */
/* Background repair: rewriting the chip piece by piece, against silent faults. */

#ifndef SSD1306_REPAIR_H
#define SSD1306_REPAIR_H

#include "core/flush/link.h"
#include "core/flush/schedule.h"

/* So many steps rewrite everything once. */
#define SSD1306_REPAIR_STEPS	16

/**
 * struct ssd1306_repair - how far repair has got
 * @step: the next one
 * @ticked_at: when it last ran
 * @credit_ns: the bus time that it may still take; negative if it must wait
 */
struct ssd1306_repair {
	unsigned int step;
	ktime_t ticked_at;
	s64 credit_ns;
};

/**
 * struct ssd1306_repair_pace - how fast it goes
 * @period_ms: of a whole round; 0 for no repair
 * @chosen: the user set that, so it holds whatever it costs
 */
struct ssd1306_repair_pace {
	unsigned int period_ms;
	bool chosen;
};

int ssd1306_repair_step(struct ssd1306_repair *repair, struct ssd1306_link *link,
			const struct ssd1306_settings *settings);
void ssd1306_repair_restart(struct ssd1306_repair *repair, const struct ssd1306_link *link,
			    ktime_t now);
int ssd1306_repair_run(struct ssd1306_repair *repair, struct ssd1306_link *link,
		       const struct ssd1306_settings *settings, struct ssd1306_repair_pace pace,
		       struct ssd1306_schedule *schedule);

#endif
