/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DISORDER_H
#define OLEDCTL_DISORDER_H

#include "graphics/picture/packing.h"

double disorder_of(struct packing packing, const guint8 *bytes, size_t frames, double speck_cost);

#endif
