/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_POSTER_H
#define OLEDCTL_POSTER_H

#include "lib/bitmap.h"

void poster_draw(struct bitmap *screen, const char *icon, const char *title, const char *subject,
		 const char *figure);

#endif
