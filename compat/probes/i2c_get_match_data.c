// SPDX-License-Identifier: GPL-2.0-only
/* Since 6.5. */

#include <linux/i2c.h>

#ifndef CONTROL
static void *probe = i2c_get_match_data;
#endif
