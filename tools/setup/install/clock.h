/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CLOCK_H
#define OLEDCTL_CLOCK_H

#include "setup/boot/boot.h"
#include "setup/overlay/overlay.h"

void clock_check(const struct boot *boot, const struct wiring *wiring);
char *clock_choose(const struct boot *boot, struct wiring *wiring);

#endif
