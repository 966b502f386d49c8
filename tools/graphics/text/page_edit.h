/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PAGE_EDIT_H
#define OLEDCTL_PAGE_EDIT_H

#include "graphics/text/escape.h"
#include "graphics/text/font.h"
#include "graphics/text/line.h"

/* How far the cursor can be sent. A program that writes to a pipe mostly assumes 24 by 80. */
#define TERMINAL_ROWS		128
#define TERMINAL_COLUMNS	512

/* Where a stream puts what separates its pages: a form feed, or a code that clears the screen. */
enum paging {
	PAGING_NONE,
	PAGING_BEFORE,
	PAGING_AFTER,
};

/* The more a program moves the cursor, the more the page has to be like a terminal's screen. */
enum addressing {
	ADDRESSING_NONE,
	ADDRESSING_HOME,		/* it cleared the screen, or went to the top */
	ADDRESSING_ROWS,		/* it chose a row, so lines must neither wrap nor scroll */
};

struct sheet {
	GPtrArray *lines;	/* struct line */
	enum addressing addressing;
	bool scrolled;		/* lines have left at the top */
};

struct cursor {
	int row, column;
};

/* Clean lines of text since the last page ended, in bounded memory. */
struct page {
	int max_lines;
	int log_lines;		/* how many of the last lines a scrolling log shows */
	int tab_width;
	const struct font *font;	/* which may have icons at control codes, or NULL */
	bool live;		/* a log scrolls */
	bool return_restarts;	/* a carriage return restarts its line, and does not end it */

	struct sheet sheet;
	struct sheet finished;	/* the page before; its lines may be NULL */
	unsigned int pages_ended;
	enum paging paging;
	struct escape escape;
	struct cursor cursor, saved;
	int scroll_top, scroll_end;	/* the rows that scroll, if scroll_end is not 0 */
	gunichar last;
	bool after_return, full;
};

bool page_is_begun(const struct page *page);
bool page_is_log(const struct page *page);
struct line *page_current_line(struct page *page);
void page_begin_sheet(struct page *page);
struct line *page_line(struct page *page, int row);
void page_put(struct page *page, gunichar character);
void page_feed_line(struct page *page);
void page_shift_rows(struct page *page, int top, int up);
void page_turn(struct page *page);

#endif
