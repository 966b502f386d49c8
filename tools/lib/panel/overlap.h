/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_OVERLAP_H
#define OLEDCTL_OVERLAP_H

#include "lib/panel/fbdev.h"

void overlap_warn(const struct fbdev *fb, struct rect region);

#endif
