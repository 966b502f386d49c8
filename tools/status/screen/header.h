/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_HEADER_H
#define OLEDCTL_HEADER_H

#include "status/screen/cell.h"

bool header_fits(const struct cell *cells, int count, int width);
void header_draw(const struct cell *cells, int count, struct bitmap *screen, int width);

#endif
