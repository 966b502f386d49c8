// SPDX-License-Identifier: GPL-2.0-only
/* Claiming a panel's GPIO lines. */

#include <linux/device.h>
#include <linux/export.h>

#include "core/chip/description.h"
#include "core/flush/gpio.h"

/**
 * ssd1306_drive_gpio - make a line an output that is not asserted
 * @dev: the panel
 * @gpio: claimed as it was
 * @active_low: how the chip reads the line
 *
 * The flags in nodes for fbtft are often the wrong way round, so for those nodes
 * the chip's own polarity is used. Other nodes may describe an inverter.
 *
 * Return: 0 or an error.
 */
int ssd1306_drive_gpio(struct device *dev, struct gpio_desc *gpio, bool active_low)
{
	if (ssd1306_is_fbtft_node(dev_fwnode(dev)) && !!gpiod_is_active_low(gpio) != active_low)
		gpiod_toggle_active_low(gpio);

	return gpiod_direction_output(gpio, 0);
}
EXPORT_SYMBOL_GPL(ssd1306_drive_gpio);

/* Claims and drives an optional line. Returns it, NULL, or an error that has been logged. */
struct gpio_desc *ssd1306_get_gpio(struct device *dev, const char *name, bool active_low)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	int err = PTR_ERR_OR_ZERO(gpio);

	if (!err && gpio)
		err = ssd1306_drive_gpio(dev, gpio, active_low);

	return err ? ERR_PTR(dev_err_probe(dev, err, "cannot get %s-gpios\n", name)) : gpio;
}
EXPORT_SYMBOL_GPL(ssd1306_get_gpio);
