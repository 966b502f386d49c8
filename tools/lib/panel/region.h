/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_REGION_H
#define OLEDCTL_REGION_H

#include "lib/bitmap.h"

#define DEFAULT_WIDTH	128
#define DEFAULT_HEIGHT	64

void parse_canvas(const char *text, int *width, int *height);
struct rect parse_region(const char *text, int width, int height);

#endif
