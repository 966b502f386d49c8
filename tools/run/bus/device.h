/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_DEVICE_H
#define OLEDCTL_RUN_DEVICE_H

#include <sys/types.h>

#include "run/bus/bus.h"

dev_t device_create(const char *name, const struct bus *bus);
bool device_was_left(void);

#endif
