/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CHECKS_H
#define OLEDCTL_CHECKS_H

#include "setup/boot/boot.h"
#include "setup/overlay/overlay.h"

void check_fit(const struct boot *boot, const struct wiring *wiring, const char *installed);

#endif
