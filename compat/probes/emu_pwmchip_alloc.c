// SPDX-License-Identifier: GPL-2.0-only
#include <linux/pwm.h>

static inline struct pwm_chip *probe(struct device *parent)
{
	return devm_pwmchip_alloc(parent, 1, 0);
}
