/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ICONS_H
#define OLEDCTL_ICONS_H

#include "lib/bitmap.h"

#define ICON_SIZE 8

struct bitmap *icon_make(const char *name, int factor);
char *icon_names(void);

#endif
