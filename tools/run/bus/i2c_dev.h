/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_I2C_DEV_H
#define OLEDCTL_RUN_I2C_DEV_H

#include "run/bus/i2c_bus.h"

int i2c_dev_open(void *bus, struct open_file **opened);

#endif
