/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MENU_LIST_H
#define OLEDCTL_MENU_LIST_H

#include "graphics/canvas/label.h"

/* Set the first three members, and call list_arrange(). A size of 0 is chosen to fit. */
struct list {
	const GPtrArray *items;		/* lines of UTF-8 */
	const char *title;		/* or NULL */
	struct label_style style;

	int width, height;
	int top, row_height, rows;	/* of the items in view */
	int first, selected;
	gint64 selected_ms;
};

void list_arrange(struct list *list, int width, int height, gint64 now_ms);
void list_move(struct list *list, int steps, gint64 now_ms);
struct bitmap *list_draw(const struct list *list, gint64 now_ms, gint64 *next_ms);

#endif
