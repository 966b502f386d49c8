/* SPDX-License-Identifier: GPL-2.0-only */
/* The state machine that lights a chip, keeps it right, and turns it off. */

#ifndef SSD1306_HEALTH_H
#define SSD1306_HEALTH_H

#include "core/bus/power.h"
#include "core/link/repair.h"

/* The machine rests in the first four, and passes through the others. */
enum ssd1306_state {
	SSD1306_OFF,
	SSD1306_BOOT,
	SSD1306_ON,
	SSD1306_LOST,
	SSD1306_PROBE,
	SSD1306_START,
	SSD1306_DETECT,
	SSD1306_LOAD,
	SSD1306_LIGHT,
	SSD1306_RELOAD,
	SSD1306_CHECK,
	SSD1306_STOP,
};

/* The error of a chip that answers, but says that it is off when it should be lit. */
#define SSD1306_WENT_DARK	(-ENOLINK)

struct ssd1306_health {
	struct ssd1306_link link;
	struct ssd1306_readback readback;
	struct ssd1306_repair repair;
	struct ssd1306_power *power;
	const struct ssd1306_panel *described;	/* by its node */
	struct ssd1306_panel sh1106;		/* what such an "SSD1306" may prove to be */
	bool rewrite;			/* set by the caller: send everything now, or retry now */

	enum ssd1306_state state;
	ktime_t next_at;		/* of the next step; KTIME_MAX if there is no timer */
	bool dark;			/* between "display off" and "display on" */
	ktime_t lit_at;			/* when the glass lights, or lit, after that */

	unsigned int failures;		/* attempts that have failed in a row */
	unsigned int failures_to_stop;	/* those of them that were to turn the chip off */
	int error;			/* of the last */
	ktime_t retry_at;
};

void ssd1306_health_init(struct ssd1306_health *health, struct ssd1306_power *power,
			 const struct ssd1306_panel *panel);
bool ssd1306_health_step(struct ssd1306_health *health);
void ssd1306_health_force_off(struct ssd1306_health *health);
const char *ssd1306_state_name(enum ssd1306_state state);

#endif
