/* SPDX-License-Identifier: GPL-2.0-only */
/* <linux/pwm.h> as the newest kernel has it. */

#ifndef COMPAT_PWM_H
#define COMPAT_PWM_H

#include <linux/pwm.h>

#include "detected.h"

#ifndef HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#endif
