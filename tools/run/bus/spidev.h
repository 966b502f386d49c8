/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SPIDEV_H
#define OLEDCTL_RUN_SPIDEV_H

#include "run/bus/file.h"
#include "run/bus/target.h"

struct spidev *spidev_new(struct target *target);
int spidev_open(void *spidev, struct open_file **file);

#endif
