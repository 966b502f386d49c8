/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PAGE_H
#define OLEDCTL_PAGE_H

#include <glib.h>
#include <stdbool.h>

enum escape {
	ESCAPE_NONE,
	ESCAPE_START,
	ESCAPE_CHARSET,		/* ESC ( B */
	ESCAPE_CONTROL,		/* ESC [ 31 m */
	ESCAPE_STRING,		/* ESC ] 0;title BEL */
};

/* Where a stream puts its form feeds. */
enum paging {
	PAGING_NONE,
	PAGING_BEFORE,
	PAGING_AFTER,
};

/* Clean lines of text since the last form feed, in bounded memory. */
struct page {
	unsigned int max_lines;
	int tab_width;
	bool live;		/* a carriage return restarts the line, and a log scrolls */

	GPtrArray *lines;	/* GString; the last is still being written */
	GPtrArray *finished;	/* the lines before the last form feed, or NULL */
	enum paging paging;
	enum escape escape;
	int column;
	bool after_return, full;
};

void page_init(struct page *page, unsigned int max_lines, int tab_width, bool live);
void page_add(struct page *page, const char *text);
char **page_lines(const struct page *page, bool finished);
bool page_is_begun(const struct page *page);
void page_free(struct page *page);

#endif
