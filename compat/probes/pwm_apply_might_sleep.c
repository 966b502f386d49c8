// SPDX-License-Identifier: GPL-2.0-only
/* Called pwm_apply_state() before 6.8. */

#include <linux/pwm.h>

#ifndef CONTROL
static void *probe = pwm_apply_might_sleep;
#endif
