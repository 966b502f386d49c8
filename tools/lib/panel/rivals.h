/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RIVALS_H
#define OLEDCTL_RIVALS_H

#include "lib/panel/fbdev.h"

void rivals_warn(const struct fbdev *fb, struct rect region);

#endif
