/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's supplies, reset line and PWM, switched in the datasheets' order. */

#ifndef SSD1306_POWER_H
#define SSD1306_POWER_H

#include <linux/ktime.h>

#include "core/chip/panel.h"

struct device;

/**
 * struct ssd1306_power - all pins but those of the bus; each may be NULL
 * @vbat: feeds the pump, or the whole module
 * @vcc: feeds the glass, or the whole module
 * @reset: the RES# line
 * @pwm: the SSD1307's
 * @vcc_feeds_glass: nothing but the glass is known to hang on @vcc
 * @on: supplies and PWM are enabled
 * @ready_at: the chip listens from then on
 * @drained_at: power may go from then on
 */
struct ssd1306_power {
	struct regulator *vbat;
	struct regulator *vcc;
	struct gpio_desc *reset;
	struct pwm_device *pwm;
	bool vcc_feeds_glass;
	bool on;
	ktime_t ready_at;
	ktime_t drained_at;
};

int ssd1306_power_init(struct ssd1306_power *power, struct device *dev,
		       const struct ssd1306_panel *panel);
int ssd1306_power_up(struct ssd1306_power *power);
void ssd1306_power_reset(struct ssd1306_power *power);
void ssd1306_power_down(struct ssd1306_power *power);
void ssd1306_power_drain(const struct ssd1306_power *power);
void ssd1306_power_returned(struct ssd1306_power *power);

#endif
