// SPDX-License-Identifier: GPL-2.0-only
/* A panel's supplies, reset line and PWM, switched in the datasheets' order. */

#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "compat/pwm.h"
#include "core/flush/gpio.h"
#include "core/flush/power.h"
#include "core/flush/sleep.h"

#define SUPPLY_SETTLE_MS	20
#define RC_RESET_MS		200
#define DRAIN_MS		100
/* Datasheets ask for microseconds. Real modules need the longest that libraries allow. */
#define RESET_LOW_MS		10
#define RESET_RECOVERY_MS	100

static int get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	*supply = devm_regulator_get_optional(dev, name);
	if (*supply == ERR_PTR(-ENODEV))
		*supply = NULL;
	if (IS_ERR(*supply))
		return dev_err_probe(dev, PTR_ERR(*supply), "cannot get %s-supply\n", name);

	return 0;
}

int ssd1306_power_init(struct ssd1306_power *power, struct device *dev,
		       const struct ssd1306_panel *panel)
{
	int err;

	err = get_supply(dev, "vbat", &power->vbat) ?: get_supply(dev, "vcc", &power->vcc);
	if (err)
		return err;

	power->reset = ssd1306_get_gpio(dev, "reset", true);
	if (IS_ERR(power->reset))
		return PTR_ERR(power->reset);

	/* Without a devicetree there is no way to name one, so the board must run it. */
	if (ssd1306_has(panel, SSD1306_NEEDS_PWM) && dev_of_node(dev)) {
		power->pwm = devm_pwm_get(dev, NULL);
		if (IS_ERR(power->pwm))
			return dev_err_probe(dev, PTR_ERR(power->pwm),
					     "cannot get pwms, which the %s needs\n",
					     panel->chip->name);
	}

	power->vcc_feeds_glass = panel->external_vcc;
	ssd1306_power_returned(power);

	return 0;
}

/* The module may have got power just now, from us or by being plugged in. */
void ssd1306_power_returned(struct ssd1306_power *power)
{
	power->ready_at = ktime_add_ms(ktime_get(), power->reset ? SUPPLY_SETTLE_MS : RC_RESET_MS);
}

static int enable_supply(struct ssd1306_power *power, struct regulator *supply)
{
	int err;

	if (!supply)
		return 0;

	err = regulator_enable(supply);
	ssd1306_power_returned(power);

	return err;
}

static void disable_supply(struct regulator *supply)
{
	if (supply)
		regulator_disable(supply);
}

static int run_pwm(struct pwm_device *pwm, bool enabled)
{
	struct pwm_state state;

	if (!pwm)
		return 0;

	pwm_init_state(pwm, &state);
	pwm_set_relative_duty_cycle(&state, 50, 100);
	state.enabled = enabled;

	return pwm_apply_might_sleep(pwm, &state);
}

static void assert_reset(struct ssd1306_power *power)
{
	if (!power->reset)
		return;

	ssd1306_sleep_until(power->ready_at);
	gpiod_set_value_cansleep(power->reset, 1);
	ssd1306_sleep_until(ktime_add_ms(ktime_get(), RESET_LOW_MS));
}

static void release_reset(struct ssd1306_power *power)
{
	if (!power->reset)
		return;

	ssd1306_sleep_until(power->ready_at);
	gpiod_set_value_cansleep(power->reset, 0);
	power->ready_at = ktime_add_ms(ktime_get(), RESET_RECOVERY_MS);
}

/*
 * VCC comes on while RES# is low. That is the datasheet's order where it feeds
 * the glass, and it still gives a proper reset where it feeds the whole module.
 */
static int switch_on(struct ssd1306_power *power)
{
	int err;

	err = enable_supply(power, power->vbat);
	if (err)
		return err;

	assert_reset(power);
	/* An RC reset must be over, too, before the glass gets its voltage. */
	if (power->vcc_feeds_glass)
		ssd1306_sleep_until(power->ready_at);

	err = enable_supply(power, power->vcc);
	if (err)
		goto disable_vbat;

	err = run_pwm(power->pwm, true);
	if (err)
		goto disable_vcc;

	power->on = true;

	return 0;

disable_vcc:
	disable_supply(power->vcc);
disable_vbat:
	disable_supply(power->vbat);
	return err;
}

/* Also turns the display off. Does nothing without a reset line. */
void ssd1306_power_reset(struct ssd1306_power *power)
{
	assert_reset(power);
	release_reset(power);
}

/* Returns once the chip has power, has been reset if it can be, and listens. */
int ssd1306_power_up(struct ssd1306_power *power)
{
	if (power->on) {
		ssd1306_power_reset(power);
	} else {
		int err = switch_on(power);

		if (err)
			return err;
		release_reset(power);
	}

	ssd1306_sleep_until(power->ready_at);

	return 0;
}

/* To follow the commands that turn off the display and the pump. */
void ssd1306_power_down(struct ssd1306_power *power)
{
	struct regulator *late_vcc = power->vcc_feeds_glass ? NULL : power->vcc;

	if (!power->on)
		return;

	run_pwm(power->pwm, false);
	if (power->vcc_feeds_glass)
		disable_supply(power->vcc);
	power->drained_at = ktime_add_ms(ktime_get(), DRAIN_MS);

	if (power->vbat || late_vcc)
		ssd1306_power_drain(power);
	disable_supply(late_vcc);
	disable_supply(power->vbat);
	power->on = false;
}

/* Returns once the glass has discharged, so that the logic supply may go. */
void ssd1306_power_drain(const struct ssd1306_power *power)
{
	ssd1306_sleep_until(power->drained_at);
}
