/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ARRANGE_H
#define OLEDCTL_ARRANGE_H

#include "status/screen/cell.h"

int arrange(const GArray *cells, int size, bool marked, struct bitmap *screen, int number);

#endif
