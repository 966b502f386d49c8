/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SCREEN_H
#define OLEDCTL_SCREEN_H

#include "panel/fbdev.h"

#define DEFAULT_WIDTH	128
#define DEFAULT_HEIGHT	64

/* Where a drawing goes: a region of a panel, or of a PNG file that stands in for one. */
struct screen {
	const char *output, *canvas_option, *region_option;
	int width, height;
	struct rect region;
	struct fbdev fb;
	bool claimed;
};

void screen_add_options(struct screen *screen);
void screen_open(struct screen *screen);
void screen_show(struct screen *screen, const struct bitmap *bitmap);
void parse_canvas(const char *text, int *width, int *height);

#endif
