// SPDX-License-Identifier: GPL-2.0-only

#include <linux/pwm.h>

#ifndef CONTROL
static void *probe = devm_pwmchip_alloc;
#endif
