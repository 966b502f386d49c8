/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PI_DEVICES_H
#define OLEDCTL_PI_DEVICES_H

#include "setup/boot/boot.h"
#include "setup/boot/config_txt.h"

void pi_devices_add(const struct boot *boot, const struct config_entry *entries,
		    const char *controller);

#endif
