// SPDX-License-Identifier: GPL-2.0-only
/* A panel's supplies, reset line and PWM, switched in the datasheets' order. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/regulator/consumer.h>

#include "compat/pwm.h"
#include "core/bus/power.h"
#include "core/chip/description.h"

#define DRAIN_MS	100

/*
 * Makes a line an output that is not asserted. The flags in nodes for fbtft are often
 * the wrong way round, so there the chip's own polarity, @active_low, is used.
 */
int ssd1306_drive_gpio(struct device *dev, struct gpio_desc *gpio, bool active_low)
{
	if (ssd1306_is_fbtft_node(dev_fwnode(dev)) && !!gpiod_is_active_low(gpio) != active_low)
		gpiod_toggle_active_low(gpio);

	return gpiod_direction_output(gpio, 0);
}
EXPORT_SYMBOL_GPL(ssd1306_drive_gpio);

/* The label, such as "spi0.0 dc", is how oledctl run finds a panel's lines. */
static struct gpio_desc *claim_gpio(struct device *dev, const char *name)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	char label[32];

	if (IS_ERR_OR_NULL(gpio))
		return gpio;

	scnprintf(label, sizeof(label), "%s %s", dev_name(dev), name);

	return ERR_PTR(gpiod_set_consumer_name(gpio, label)) ?: gpio;
}

/* Claims and drives an optional line. Returns it, NULL, or an error that has been logged. */
struct gpio_desc *ssd1306_get_gpio(struct device *dev, const char *name, bool active_low)
{
	struct gpio_desc *gpio = claim_gpio(dev, name);
	int err = PTR_ERR_OR_ZERO(gpio);

	if (!err && gpio)
		err = ssd1306_drive_gpio(dev, gpio, active_low);

	return err ? ERR_PTR(dev_err_probe(dev, err, "cannot get %s-gpios\n", name)) : gpio;
}
EXPORT_SYMBOL_GPL(ssd1306_get_gpio);

static void invert_reset(struct ssd1306_power *power)
{
	gpiod_toggle_active_low(power->reset);
}

/* Older nodes give RES# the flag for active high, so that need not mean an inverter. */
static int get_reset(struct ssd1306_power *power, struct device *dev)
{
	bool active_low = !device_property_present(dev, "solomon,reset-inverted");

	power->reset = claim_gpio(dev, "reset");
	if (IS_ERR_OR_NULL(power->reset))
		return PTR_ERR_OR_ZERO(power->reset);

	if (!!gpiod_is_active_low(power->reset) != active_low) {
		invert_reset(power);
		power->reset_in_doubt = active_low && !ssd1306_is_fbtft_node(dev_fwnode(dev));
	}
	if (power->reset_in_doubt)
		dev_notice(dev, "reset-gpios is taken to be active low; if the board has an inverter, add solomon,reset-inverted\n");

	return gpiod_direction_output(power->reset, 0);
}

static int get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	*supply = devm_regulator_get_optional(dev, name);
	if (*supply == ERR_PTR(-ENODEV))
		*supply = NULL;
	if (IS_ERR(*supply))
		return dev_err_probe(dev, PTR_ERR(*supply), "cannot get %s-supply\n", name);

	return 0;
}

static int enable_supply(struct ssd1306_power *power, struct regulator *supply)
{
	int err;

	if (!supply)
		return 0;

	err = regulator_enable(supply);
	ssd1306_power_returned(power, ktime_get());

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
	ssd1306_sleep_until(ktime_add_ms(ktime_get(), SSD1306_RESET_LOW_MS));
}

static void release_reset(struct ssd1306_power *power)
{
	if (!power->reset)
		return;

	ssd1306_sleep_until(power->ready_at);
	gpiod_set_value_cansleep(power->reset, 0);
	power->ready_at = ktime_add_ms(ktime_get(), SSD1306_RESET_RECOVERY_MS);
}

/*
 * VCC comes on while RES# is low. That is the datasheet's order where it feeds
 * the glass, and it still gives a proper reset where it feeds the whole module.
 * Of a panel that is @lit already, this only claims the supplies.
 */
static int switch_on(struct ssd1306_power *power, bool lit)
{
	int err;

	err = enable_supply(power, power->vbat);
	if (err)
		return err;

	if (!lit)
		assert_reset(power);
	/* An RC reset must be over, too, before the glass gets its voltage. */
	if (!lit && power->vcc_feeds_glass)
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

static int power_up(struct ssd1306_power *power)
{
	int err = 0;

	if (power->on)
		assert_reset(power);
	else
		err = switch_on(power, false);
	if (err)
		return err;

	release_reset(power);
	ssd1306_sleep_until(power->ready_at);

	return 0;
}

static void power_down(struct ssd1306_power *power, bool reset)
{
	struct regulator *late_vcc = power->vcc_feeds_glass ? NULL : power->vcc;

	if (!power->on)
		return;

	if (reset) {
		assert_reset(power);
		release_reset(power);
	}

	run_pwm(power->pwm, false);
	if (power->vcc_feeds_glass)
		disable_supply(power->vcc);
	power->drained_at = ktime_add_ms(ktime_get(), DRAIN_MS);

	if (power->vbat || late_vcc)
		ssd1306_sleep_until(power->drained_at);
	disable_supply(late_vcc);
	disable_supply(power->vbat);
	power->on = false;
}

static const struct ssd1306_power_ops power_ops = {
	.up = power_up,
	.down = power_down,
	.invert_reset = invert_reset,
};

/* With solomon,boot-on this leaves the power on, for the caller to take down in the end. */
int ssd1306_power_init(struct ssd1306_power *power, struct device *dev,
		       const struct ssd1306_panel *panel)
{
	int err;

	err = get_supply(dev, "vbat", &power->vbat) ?: get_supply(dev, "vcc", &power->vcc);
	if (err)
		return err;

	err = get_reset(power, dev);
	if (err)
		return dev_err_probe(dev, err, "cannot get reset-gpios\n");

	/* Without a devicetree there is no way to name one, so the board must run it. */
	if (ssd1306_has(panel, SSD1306_NEEDS_PWM) && dev_of_node(dev)) {
		power->pwm = devm_pwm_get(dev, NULL);
		if (IS_ERR(power->pwm))
			return dev_err_probe(dev, PTR_ERR(power->pwm),
					     "cannot get pwms, which the %s needs\n",
					     panel->chip->name);
	}

	power->ops = &power_ops;
	power->vcc_feeds_glass = panel->external_vcc;
	power->can_darken = power->reset || power->vbat || power->vcc || power->pwm;
	ssd1306_power_returned(power, ktime_get());

	/* The regulator core would switch off supplies that nobody claims. */
	err = panel->boot_on ? switch_on(power, true) : 0;

	return err ? dev_err_probe(dev, err, "cannot keep the supplies on\n") : 0;
}
