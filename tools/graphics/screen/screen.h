/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SCREEN_H
#define OLEDCTL_SCREEN_H

#include "lib/panel/fbdev.h"
#include "lib/panel/region.h"

#define NO_DEADLINE G_MAXINT64

enum screen_kind { SCREEN_PANEL, SCREEN_MESSAGE, SCREEN_PREVIEW, SCREEN_PNG, SCREEN_GIF };

/* Where a drawing goes: a region of a panel, or of a terminal or a file that stands in for one. */
struct screen {
	const char *output, *canvas_option, *region_option, *seconds_option;
	bool preview;
	bool paced;		/* by screen_wait() alone, and ends with screen_wait_out() */
	int plays;		/* of a GIF; 0 is for ever */
	const char *caption;	/* of a preview, or NULL */
	int terminal;		/* the file of a preview, or 0 for standard output */
	bool is_dialog;		/* a message with no time of its own, which gives way to others */

	enum screen_kind kind;
	int width, height;
	struct rect region;
	struct fbdev fb;	/* its panel is NULL for a stand-in */
	bool claimed;		/* the panel has been drawn on */
	gint64 due_ms;		/* when the last hold was to end, or 0 */
	int message_ms;		/* how long a message lasts, or 0 for a picture that stays */
	gint64 over_ms;		/* when it is over, or 0 until it shows */
	gint64 turn_ms;		/* when it last came on */
};

void screen_add_options(struct screen *screen);
void screen_add_message_option(struct screen *screen);
void screen_open(struct screen *screen);
void screen_open_stand_in(struct screen *screen, int width, int height);
enum fbdev_change screen_follow(struct screen *screen);
void screen_show(struct screen *screen, const struct bitmap *bitmap);
gint64 screen_now(const struct screen *screen);
bool screen_wait(struct screen *screen, int fd, gint64 deadline_ms);
void screen_hold(struct screen *screen, gint64 ms);
void screen_renew(struct screen *screen);
bool screen_was_hidden(const struct screen *screen, gint64 time_ms);
bool screen_is_over(const struct screen *screen);
void screen_wait_out(struct screen *screen);

#endif
