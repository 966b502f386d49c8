// SPDX-License-Identifier: GPL-2.0-only
/*
 * The codes that move a terminal's cursor and erase its screen. Libraries that
 * emulate a terminal keep a fixed grid of cells, but a page wraps at words, in
 * fonts of any width, at a size that is chosen once the page is whole.
 */
#include "graphics/text/terminal.h"

#define ALTERNATE_SCREEN 1049

enum erase { ERASE_AFTER, ERASE_BEFORE, ERASE_ALL };

static void move(struct page *page, int row, int column)
{
	page->cursor.row = CLAMP(row, 0, MAX(TERMINAL_ROWS - 1, page->cursor.row));
	page->cursor.column = CLAMP(column, 0, TERMINAL_COLUMNS - 1);
	page->after_return = false;
	page->full = false;
}

static void raise_addressing(struct page *page, enum addressing addressing)
{
	page->sheet.addressing = MAX(page->sheet.addressing, addressing);
}

/* The top of a log is the first line that still shows. */
static void place(struct page *page, int row, int column)
{
	GPtrArray *lines = page->sheet.lines;
	int shown = page->log_lines + !page_line(page, lines->len - 1)->text->len;

	if (page_is_log(page) && (int)lines->len > shown)
		g_ptr_array_remove_range(lines, 0, lines->len - shown);
	raise_addressing(page, row || column ? ADDRESSING_ROWS : ADDRESSING_HOME);
	move(page, row, column);
}

static void clear(struct page *page)
{
	if (page->paging == PAGING_NONE)
		page->paging = PAGING_BEFORE;
	if (page_is_begun(page))
		page_turn(page);
	page->cursor.row = MIN(page->cursor.row, page->log_lines - 1);
	raise_addressing(page, ADDRESSING_HOME);
}

static void reset(struct page *page)
{
	clear(page);
	move(page, 0, 0);
	page->scroll_top = 0;
	page->scroll_end = 0;
}

static void erase_in_line(struct page *page, int part)
{
	struct line *line = page_line(page, page->cursor.row);
	int column = page->cursor.column;

	if (part == ERASE_BEFORE)
		line_splice(line, 0, column + 1, MIN(column + 1, line->columns));
	else if (part <= ERASE_ALL)
		line_cut(line, part == ERASE_ALL ? 0 : column);
}

static void erase_in_screen(struct page *page, int part)
{
	struct cursor at = page->cursor;
	bool from_home = page->sheet.addressing && !at.row && !at.column;

	if (part == ERASE_ALL || (part == ERASE_AFTER && from_home)) {
		clear(page);
		return;
	}
	erase_in_line(page, part);
	if (part == ERASE_AFTER)
		g_ptr_array_set_size(page->sheet.lines, at.row + 1);
	for (int row = 0; part == ERASE_BEFORE && row < at.row; row++)
		line_cut(page_line(page, row), 0);
}

static void edit_line(struct page *page, int removed, int blanks)
{
	struct line *line = page_line(page, page->cursor.row);

	line_splice(line, page->cursor.column, removed, blanks);
	line_cut(line, TERMINAL_COLUMNS);
}

static void set_scrolling_rows(struct page *page, int top, int end)
{
	bool valid = top < end && end <= TERMINAL_ROWS;

	page->scroll_top = valid ? top : 0;
	page->scroll_end = valid ? end : 0;
	place(page, 0, 0);
}

static void obey_control(struct page *page, gunichar final, const int *numbers)
{
	int count = CLAMP(numbers[0], 1, TERMINAL_COLUMNS);
	struct cursor at = page->cursor;

	switch (final) {
	case 'A':
		return move(page, at.row - count, at.column);
	case 'B':
	case 'e':
		return move(page, at.row + count, at.column);
	case 'C':
	case 'a':
		return move(page, at.row, at.column + count);
	case 'D':
		return move(page, at.row, at.column - count);
	case 'E':
		return move(page, at.row + count, 0);
	case 'F':
		return move(page, at.row - count, 0);
	case 'G':
	case '`':
		return move(page, at.row, count - 1);
	case 'H':
	case 'f':
		return place(page, count - 1, MAX(numbers[1], 1) - 1);
	case 'd':
		return place(page, count - 1, at.column);
	case 'J':
		return erase_in_screen(page, numbers[0]);
	case 'K':
		return erase_in_line(page, numbers[0]);
	case 'X':
		return edit_line(page, count, count);
	case 'P':
		return edit_line(page, count, 0);
	case '@':
		return edit_line(page, 0, count);
	case 'L':
		return page_shift_rows(page, at.row, -count);
	case 'M':
		return page_shift_rows(page, at.row, count);
	case 'S':
		return page_shift_rows(page, page->scroll_top, count);
	case 'T':
		return page_shift_rows(page, page->scroll_top, -count);
	case 'r':
		return set_scrolling_rows(page, count - 1, numbers[1]);
	case 'b':
		while (page->last && count--)
			page_put(page, page->last);
	}
}

static void obey_short(struct page *page, gunichar final)
{
	struct cursor at = page->cursor;

	if (final == 'c')
		reset(page);
	if (final == 'D' || final == 'E')
		page_feed_line(page);
	if (final == 'D')
		move(page, page->cursor.row, at.column);
	if (final == 'M' && at.row == page->scroll_top)
		page_shift_rows(page, at.row, -1);
	else if (final == 'M')
		move(page, at.row - 1, at.column);
}

/* Act on the sequence that has just ended. Colours and the like are dropped. */
void terminal_obey(struct page *page)
{
	const struct escape *escape = &page->escape;

	if (escape->private) {
		if (escape->final == 'h' && escape->numbers[0] == ALTERNATE_SCREEN)
			reset(page);
	} else if (escape->final == (escape->control ? 's' : '7')) {
		page->saved = page->cursor;
	} else if (escape->final == (escape->control ? 'u' : '8')) {
		move(page, page->saved.row, page->saved.column);
	} else if (escape->control) {
		obey_control(page, escape->final, escape->numbers);
	} else {
		obey_short(page, escape->final);
	}
}
