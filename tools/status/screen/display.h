/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DISPLAY_H
#define OLEDCTL_DISPLAY_H

#include "graphics/screen/screen.h"
#include "status/screen/carousel.h"

/* What the status screen puts on its panel, and when the panel rests. */
struct display {
	struct screen screen;
	struct carousel carousel;
	struct scene scene;
	bool invert;
	bool resting;			/* for the night or in sleep, dark or dim */
	bool dark;			/* nothing shows, so the panel is off */
	bool cannot_dim;		/* and that has been said */
	gint64 started_ms, pressed_ms;	/* the latter is 0 before the first key */
	struct bitmap *frame;		/* the last that was shown, or NULL */
};

void display_begin(struct display *display);
void display_update(struct display *display);
bool display_press(struct display *display, int direction);
void display_each_screen(struct display *display);
void display_final_words(struct display *display, const char *words);
void display_darken(struct display *display);
void display_end(struct display *display);

#endif
