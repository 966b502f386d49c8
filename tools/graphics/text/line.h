/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_LINE_H
#define OLEDCTL_LINE_H

#include <glib.h>

/* One line of UTF-8, edited by the columns of a terminal: a wide character takes two. */
struct line {
	GString *text;
	int columns;
};

struct line *line_new(void);
void line_free(void *line);
int line_columns_of(gunichar character);
void line_put(struct line *line, int column, gunichar character);
void line_splice(struct line *line, int column, int removed, int blanks);
void line_cut(struct line *line, int column);
void line_drop_last(struct line *line);

#endif
