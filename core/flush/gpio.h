/* SPDX-License-Identifier: GPL-2.0-only */
/* Claiming a panel's GPIO lines. */

#ifndef SSD1306_GPIO_H
#define SSD1306_GPIO_H

#include <linux/gpio/consumer.h>

int ssd1306_drive_gpio(struct device *dev, struct gpio_desc *gpio, bool active_low);
struct gpio_desc *ssd1306_get_gpio(struct device *dev, const char *name, bool active_low);

#endif
