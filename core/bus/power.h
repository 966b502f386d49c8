/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's supplies, reset line and PWM, switched in the datasheets' order. */

#ifndef SSD1306_POWER_H
#define SSD1306_POWER_H

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>

#include "core/chip/panel.h"

#define SSD1306_SUPPLY_SETTLE_MS	20
#define SSD1306_RC_RESET_MS		200
/* Datasheets ask for microseconds. Real modules need the longest that libraries allow. */
#define SSD1306_RESET_LOW_MS		10
#define SSD1306_RESET_RECOVERY_MS	100

struct ssd1306_power;

/**
 * struct ssd1306_power_ops - all that the state machine asks of the pins; both may sleep
 * @up: returns once the chip has power, has been reset if it can be, and listens
 * @down: to follow the commands that turn off the display and the pump, or with
 *	@reset, to stand in for them
 * @invert_reset: from the next @up on, takes the other level of the line to reset
 */
struct ssd1306_power_ops {
	int (*up)(struct ssd1306_power *power);
	void (*down)(struct ssd1306_power *power, bool reset);
	void (*invert_reset)(struct ssd1306_power *power);
};

/**
 * struct ssd1306_power - all pins but those of the bus; each may be NULL
 * @ops: switch them
 * @vbat: feeds the pump, or the whole module
 * @vcc: feeds the glass, or the whole module
 * @reset: the RES# line
 * @pwm: the SSD1307's
 * @reset_in_doubt: the flag of @reset may be wrong, or may tell of an inverter
 * @vcc_feeds_glass: nothing but the glass is known to hang on @vcc
 * @can_darken: the pins alone can turn the glass off
 * @on: supplies and PWM are enabled
 * @ready_at: the chip listens from then on
 * @drained_at: power may go from then on
 */
struct ssd1306_power {
	const struct ssd1306_power_ops *ops;
	struct regulator *vbat;
	struct regulator *vcc;
	struct gpio_desc *reset;
	struct pwm_device *pwm;
	bool reset_in_doubt;
	bool vcc_feeds_glass;
	bool can_darken;
	bool on;
	ktime_t ready_at;
	ktime_t drained_at;
};

/* The module may have got power @now, from us or by being plugged in. */
static inline void ssd1306_power_returned(struct ssd1306_power *power, ktime_t now)
{
	power->ready_at = ktime_add_ms(now, power->reset ? SSD1306_SUPPLY_SETTLE_MS :
							   SSD1306_RC_RESET_MS);
}

/* @moment may have passed already. */
static inline void ssd1306_sleep_until(ktime_t moment)
{
	s64 us = moment ? ktime_us_delta(moment, ktime_get()) : 0;

	if (us > 0)
		usleep_range(us + 1, us + 50);
}

int ssd1306_power_init(struct ssd1306_power *power, struct device *dev,
		       const struct ssd1306_panel *panel);
int ssd1306_drive_gpio(struct device *dev, struct gpio_desc *gpio, bool active_low);
struct gpio_desc *ssd1306_get_gpio(struct device *dev, const char *name, bool active_low);

#endif
