/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DRAWING_H
#define OLEDCTL_DRAWING_H

#include "graphics/canvas/marquee.h"

/* The page that the lines of "oledctl draw" are making, and what lasts from page to page. */
struct drawing {
	char **arguments;
	const char *encoding;		/* of files, or NULL */
	struct bitmap *canvas;		/* the layer above the last marquee */
	GPtrArray *marquees;		/* struct marquee */
	GHashTable *graphs;		/* struct history, by name */
	GHashTable *new_graphs;		/* the same, as this page has changed them */

	struct bitmap *shown;		/* the top layer of the last good page, or NULL */
	GPtrArray *shown_marquees;
	GHashTable *pictures;		/* struct bitmap, by file, time and options */
	GHashTable *warnings;		/* a set of those that were given */
};

void drawing_init(struct drawing *drawing, int width, int height, char **arguments);
void drawing_add_marquee(struct drawing *drawing, struct marquee marquee);
void drawing_keep_page(struct drawing *drawing, gint64 now_ms);
void drawing_drop_page(struct drawing *drawing);
struct bitmap *drawing_frame(const struct drawing *drawing, gint64 now_ms, gint64 *next_ms);
void drawing_free(struct drawing *drawing);

#endif
