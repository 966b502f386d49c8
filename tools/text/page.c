// SPDX-License-Identifier: GPL-2.0-only
/* Making plain lines of text that was written for a terminal or by any editor. */
#include "text/page.h"

#define ESC		0x1b
#define BYTE_ORDER_MARK	0xfeff
#define MAX_LINE_BYTES	8192	/* a longer line is broken there */

static void free_line(void *line)
{
	g_string_free(line, TRUE);
}

static GString *current_line(const struct page *page)
{
	return page->lines->pdata[page->lines->len - 1];
}

static void end_line(struct page *page)
{
	page->column = 0;
	if (page->lines->len > page->max_lines) {
		page->full = !page->live || page->paging != PAGING_NONE;
		if (page->full)
			return;
		g_ptr_array_remove_index(page->lines, 0);
	}
	g_ptr_array_add(page->lines, g_string_new(NULL));
}

static void begin_page(struct page *page)
{
	page->lines = g_ptr_array_new_with_free_func(free_line);
	page->full = false;
	end_line(page);
}

/* One line more than max_lines is kept, which shows that the text is too long. */
void page_init(struct page *page, unsigned int max_lines, int tab_width, bool live)
{
	*page = (struct page){ .max_lines = max_lines, .tab_width = tab_width, .live = live };
	begin_page(page);
}

void page_free(struct page *page)
{
	g_clear_pointer(&page->lines, g_ptr_array_unref);
	g_clear_pointer(&page->finished, g_ptr_array_unref);
}

bool page_is_begun(const struct page *page)
{
	return page->lines->len > 1 || current_line(page)->len;
}

static void end_page(struct page *page)
{
	if (page->paging == PAGING_NONE)
		page->paging = page_is_begun(page) ? PAGING_AFTER : PAGING_BEFORE;
	g_clear_pointer(&page->finished, g_ptr_array_unref);
	page->finished = page->lines;
	begin_page(page);
}

static int columns_of(gunichar character)
{
	return g_unichar_iszerowidth(character) ? 0 : 1 + !!g_unichar_iswide(character);
}

static void put(struct page *page, gunichar character)
{
	if (current_line(page)->len >= MAX_LINE_BYTES)
		end_line(page);
	if (page->full) {
		/* Any text past the limit must still show as too much. */
		if (current_line(page)->len < MAX_LINE_BYTES)
			g_string_append_unichar(current_line(page), character);
		return;
	}
	if (page->after_return) {
		g_string_truncate(current_line(page), 0);
		page->after_return = false;
		page->column = 0;
	}
	g_string_append_unichar(current_line(page), character);
	page->column += columns_of(character);
}

static void backspace(struct page *page)
{
	GString *line = current_line(page);
	const char *last = g_utf8_find_prev_char(line->str, line->str + line->len);

	if (last && !page->full) {
		page->column -= columns_of(g_utf8_get_char(last));
		g_string_truncate(line, last - line->str);
	}
}

/* Return whether the character belongs to an escape sequence. */
static bool skip_escape(struct page *page, gunichar character)
{
	enum escape was = page->escape;

	if (character == ESC) {
		page->escape = ESCAPE_START;
		return true;
	}
	page->escape = ESCAPE_NONE;
	/* A sequence that is never finished must not swallow the lines after it. */
	if (was == ESCAPE_NONE || character < ' ')
		return false;

	if (was == ESCAPE_STRING || (was == ESCAPE_START && character == ']'))
		page->escape = ESCAPE_STRING;
	else if (was == ESCAPE_CONTROL ? character < '@' : was == ESCAPE_START && character == '[')
		page->escape = ESCAPE_CONTROL;
	else if (character < '0')
		page->escape = ESCAPE_CHARSET;
	return true;
}

static void add_character(struct page *page, gunichar character)
{
	GUnicodeType type = g_unichar_type(character);

	if (skip_escape(page, character) || character == BYTE_ORDER_MARK)
		return;
	if (character == '\r') {
		page->after_return = true;
		return;
	}
	if (page->after_return && !page->live && character != '\n')
		end_line(page);

	if (character == '\n' || type == G_UNICODE_LINE_SEPARATOR ||
	    type == G_UNICODE_PARAGRAPH_SEPARATOR) {
		end_line(page);
	} else if (character == '\f') {
		end_page(page);
	} else if (character == '\b') {
		backspace(page);
	} else if (character == '\t') {
		for (int n = page->tab_width - page->column % page->tab_width; n; n--)
			put(page, ' ');
	} else if (type != G_UNICODE_CONTROL) {
		put(page, character);
	}
	page->after_return = false;
}

void page_add(struct page *page, const char *text)
{
	for (; *text; text = g_utf8_next_char(text))
		add_character(page, g_utf8_get_char(text));
}

/* Return the current or the finished page, composed and without trailing blank space. */
char **page_lines(const struct page *page, bool finished)
{
	const GPtrArray *lines = finished ? page->finished : page->lines;
	char **copy = g_new0(char *, lines->len + 1);

	for (unsigned int i = 0; i < lines->len; i++) {
		const GString *line = lines->pdata[i];

		copy[i] = g_strchomp(g_utf8_normalize(line->str, line->len, G_NORMALIZE_NFC));
	}
	for (int i = lines->len - 1; i >= 0 && !*copy[i]; i--)
		g_clear_pointer(&copy[i], g_free);
	return copy;
}
