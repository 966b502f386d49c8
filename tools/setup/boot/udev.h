/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_UDEV_H
#define OLEDCTL_UDEV_H

#include <stdbool.h>

bool udev_keeps_desktops_off(void);
void udev_plan_desktops(bool keep_off);
void udev_plan_install(bool with_seat_rule);
void udev_plan_uninstall(void);
void udev_apply_to_panels(void);

#endif
