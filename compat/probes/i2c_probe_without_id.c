// SPDX-License-Identifier: GPL-2.0-only
/* Before 6.3, this signature belonged to probe_new. */

#include <linux/i2c.h>

static struct i2c_driver driver;
static_assert(sizeof(driver.probe));

#ifndef CONTROL
static_assert(__same_type(driver.probe, int (*)(struct i2c_client *)));
#endif
