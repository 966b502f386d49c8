/* SPDX-License-Identifier: GPL-2.0-only */
/* The state machine that lights a chip, keeps it right, and turns it off. */

#ifndef SSD1306_HEALTH_H
#define SSD1306_HEALTH_H

#include "core/bus/power.h"
#include "core/link/link.h"

/* The machine rests in the first four, and passes through the others. */
enum ssd1306_state {
	SSD1306_OFF,
	SSD1306_BOOT,
	SSD1306_ON,
	SSD1306_LOST,
	SSD1306_PROBE,
	SSD1306_START,
	SSD1306_TEST,
	SSD1306_LOAD,
	SSD1306_LIGHT,
	SSD1306_RELOAD,
	SSD1306_CHECK,
	SSD1306_SUSPECT,
	SSD1306_STOP,
};

/* What this module's status byte has been seen to do. Saying both makes it trusted. */
enum ssd1306_trust {
	SSD1306_UNTESTED = 0,
	SSD1306_SAID_OFF = BIT(0),
	SSD1306_SAID_ON = BIT(1),
	SSD1306_TRUSTED = SSD1306_SAID_OFF | SSD1306_SAID_ON,
	SSD1306_USELESS = BIT(2),
};

/* The error of a chip that answers, but says that it is off when it should be lit. */
#define SSD1306_WENT_DARK	(-ENOLINK)

/* All that is known of how a chip fares. */
struct ssd1306_health {
	struct ssd1306_link link;
	struct ssd1306_power *power;
	const struct ssd1306_panel *described;	/* by its node */
	struct ssd1306_panel sh1106;		/* what such an "SSD1306" may prove to be */

	/* The caller's to set, like link.wanted */
	unsigned int repair_ms;		/* the period of the background repair, or 0 */
	bool repair_ms_chosen;		/* the user gave it, so it holds whatever it costs */
	bool rewrite;			/* send everything now, or retry now */

	enum ssd1306_state state;
	ktime_t next_at;		/* of the next step; KTIME_MAX if there is no timer */
	bool dark;			/* between "display off" and "display on" */
	ktime_t lit_at;			/* when the glass lights, or lit, after that */

	unsigned int failures;		/* attempts that have failed in a row */
	unsigned int failures_to_stop;	/* those of them that were to turn the chip off */
	int error;			/* of the last */
	ktime_t retry_at;

	enum ssd1306_trust trust;
	unsigned int unanswered;	/* reads in a row that brought nothing of use */
	ktime_t ask_at;			/* after several, the next is not made before then */
	unsigned int reads;		/* since the chip was last started */
	unsigned int upset_read;	/* the one after which a write last failed */
	unsigned int upsets;		/* attempts in a row that ended at that very point */

	unsigned int repair_step;	/* the next one */
	ktime_t repaired_at;		/* the last tick */
	s64 repair_credit_ns;		/* of bus time; negative if the next step must wait */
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

void ssd1306_health_init(struct ssd1306_health *health, struct ssd1306_power *power,
			 const struct ssd1306_panel *panel);
bool ssd1306_health_step(struct ssd1306_health *health);
void ssd1306_health_force_off(struct ssd1306_health *health);
bool ssd1306_health_reads_upset(const struct ssd1306_health *health);
const char *ssd1306_health_status_read(const struct ssd1306_health *health);
const char *ssd1306_state_name(enum ssd1306_state state);

#endif
