// SPDX-License-Identifier: GPL-2.0-only

#include <linux/gpio/driver.h>

static_assert(offsetof(struct gpio_chip, set));

#ifndef CONTROL
static inline int probe(struct gpio_chip *chip)
{
	return chip->set(chip, 0, 0);
}
#endif
