/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BANNER_H
#define OLEDCTL_BANNER_H

#include "lib/bitmap.h"

void banner_draw(struct bitmap *screen, const char *icon, const char *title, const char *subject,
		 const char *figure);

#endif
