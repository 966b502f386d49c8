/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_UPDATES_H
#define OLEDCTL_UPDATES_H

#include "setup/boot/boot.h"

const char *updates_spare_path(const struct boot *boot, const char *name);
bool updates_will_keep(const struct boot *boot, const char *name);
void updates_plan_hooks(const struct boot *boot, const char *name);
void updates_plan_removing_hooks(const struct boot *boot, const char *name);

#endif
