// SPDX-License-Identifier: GPL-2.0-only
/* The lines of a page and its cursor, as characters and a terminal's codes change them. */
#include "graphics/text/page_edit.h"

#define MAX_LINE_BYTES	8192	/* a longer line is broken there */

/* Lines down to that row are added as needed. */
struct line *page_line(struct page *page, int row)
{
	GPtrArray *lines = page->sheet.lines;

	while ((int)lines->len <= row)
		g_ptr_array_add(lines, line_new());
	return lines->pdata[row];
}

struct line *page_current_line(struct page *page)
{
	return page_line(page, page->cursor.row);
}

void page_begin_sheet(struct page *page)
{
	page->sheet = (struct sheet){ g_ptr_array_new_with_free_func(line_free) };
	page->full = false;
	page_line(page, 0);
}

bool page_is_begun(const struct page *page)
{
	const struct line *first = page->sheet.lines->pdata[0];

	return page->sheet.lines->len > 1 || first->text->len;
}

bool page_is_log(const struct page *page)
{
	return page->live && page->paging == PAGING_NONE && !page->sheet.addressing;
}

/* Begin an empty sheet, and leave the cursor where it is. */
void page_turn(struct page *page)
{
	g_clear_pointer(&page->finished.lines, g_ptr_array_unref);
	page->finished = page->sheet;
	page->pages_ended++;
	page_begin_sheet(page);
}

/* Move the rows from top to the end of those that scroll up, or down if up is negative. */
void page_shift_rows(struct page *page, int top, int up)
{
	int end = page->scroll_end ?: MAX(TERMINAL_ROWS, (int)page->sheet.lines->len);
	GPtrArray *lines = page->sheet.lines;

	for (int i = 0; i < MIN(ABS(up), end - top); i++) {
		/* Rows below the last line are blank, and need not exist. */
		if (up > 0 && top < (int)lines->len)
			g_ptr_array_remove_index(lines, top);
		if (up > 0 && end - 1 < (int)lines->len)
			g_ptr_array_insert(lines, end - 1, line_new());
		if (up < 0 && end - 1 < (int)lines->len)
			g_ptr_array_remove_index(lines, end - 1);
		if (up < 0 && top < (int)lines->len)
			g_ptr_array_insert(lines, top, line_new());
	}
	page_line(page, 0);
}

void page_feed_line(struct page *page)
{
	int last = page->max_lines;

	if (page->sheet.addressing == ADDRESSING_ROWS)
		last = MAX(last, TERMINAL_ROWS - 1);
	page_current_line(page);
	if (page->cursor.row + 1 == page->scroll_end) {
		page_shift_rows(page, page->scroll_top, 1);
	} else if (page->cursor.row < last) {
		page->cursor.row++;
	} else if (page->live && (page->paging == PAGING_NONE || page->sheet.addressing)) {
		g_ptr_array_remove_index(page->sheet.lines, 0);
		page->sheet.scrolled = true;
	} else {
		page->full = true;
	}
	page->cursor.column = page->full ? page_current_line(page)->columns : 0;
}

void page_put(struct page *page, gunichar character)
{
	struct line *line = page_current_line(page);

	if (page->after_return && !page->sheet.addressing && !page->full)
		line_cut(line, 0);
	page->after_return = false;
	if (line->text->len >= MAX_LINE_BYTES) {
		page_feed_line(page);
		line = page_current_line(page);
		if (line->text->len >= MAX_LINE_BYTES)
			return;
	}
	/* Any text past the limit must still show as too much. */
	if (page->full)
		page->cursor.column = line->columns;
	line_put(line, page->cursor.column, character);
	page->cursor.column += line_columns_of(character);
	page->last = character;
}
