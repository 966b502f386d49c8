// SPDX-License-Identifier: GPL-2.0-only
/* Making plain lines of text that was written for a terminal or by any editor. */
#include "graphics/text/emoji.h"
#include "graphics/text/page.h"
#include "graphics/text/terminal.h"

#define BYTE_ORDER_MARK 0xfeff

/* One line more than max_lines is kept, which shows that the text is too long. */
void page_init(struct page *page, int max_lines, int tab_width, bool live)
{
	*page = (struct page){
		.max_lines = max_lines,
		.log_lines = max_lines,
		.tab_width = tab_width,
		.live = live,
		.return_restarts = live,
	};
	page_begin_sheet(page);
}

void page_free(struct page *page)
{
	g_clear_pointer(&page->sheet.lines, g_ptr_array_unref);
	g_clear_pointer(&page->finished.lines, g_ptr_array_unref);
}

static void feed_form(struct page *page)
{
	if (page->paging == PAGING_NONE)
		page->paging = page_is_begun(page) ? PAGING_AFTER : PAGING_BEFORE;
	page_turn(page);
	page->cursor = (struct cursor){};
	page->scroll_top = 0;
	page->scroll_end = 0;
}

static void backspace(struct page *page)
{
	struct line *line = page_current_line(page);

	if (page->sheet.addressing || page->cursor.column != line->columns) {
		page->cursor.column = MAX(0, page->cursor.column - 1);
	} else if (!page->full) {
		line_drop_last(line);
		page->cursor.column = line->columns;
	}
}

/* A tab passes over what is there. */
static void tab(struct page *page)
{
	for (int n = page->tab_width - page->cursor.column % page->tab_width; n; n--) {
		if (page->cursor.column < page_current_line(page)->columns &&
		    (page->sheet.addressing || !page->after_return))
			page->cursor.column++;
		else
			page_put(page, ' ');
	}
}

static void add_character(struct page *page, gunichar character)
{
	GUnicodeType type = g_unichar_type(character);

	if (escape_takes(&page->escape, character)) {
		if (page->escape.final)
			terminal_obey(page);
		return;
	}
	if (character == BYTE_ORDER_MARK)
		return;
	if (character == '\r') {
		page->after_return = true;
		page->cursor.column = 0;
		return;
	}
	if (page->after_return && !page->return_restarts && !page->sheet.addressing &&
	    character != '\n')
		page_feed_line(page);

	if (character == '\n' || type == G_UNICODE_LINE_SEPARATOR ||
	    type == G_UNICODE_PARAGRAPH_SEPARATOR)
		page_feed_line(page);
	else if (character == '\f')
		feed_form(page);
	else if (character == '\b')
		backspace(page);
	else if (character == '\t')
		tab(page);
	else if (type != G_UNICODE_CONTROL || font_has_icon(page->font, character))
		page_put(page, character);
	page->after_return = false;
	page_current_line(page);
}

void page_add(struct page *page, const char *text)
{
	for (; *text; text = g_utf8_next_char(text))
		add_character(page, g_utf8_get_char(text));
}

/* What is to stay when the input ends. A form feed at the very end clears nothing. */
const struct sheet *page_last_sheet(const struct page *page)
{
	bool unused = page->finished.lines && !page_is_begun(page) && !page->sheet.addressing;

	return unused ? &page->finished : &page->sheet;
}

/* Return the lines of one of the page's sheets, composed and without trailing blank space. */
char **page_lines(const struct page *page, const struct sheet *sheet)
{
	int total = sheet->lines->len;
	int count = page_is_log(page) ? MIN(total - 1, page->log_lines) + 1 : total;
	char **copy = g_new0(char *, count + 1);

	for (int i = 0; i < count; i++) {
		const struct line *line = sheet->lines->pdata[total - count + i];
		g_autofree char *composed = g_utf8_normalize(line->text->str, -1, G_NORMALIZE_NFC);

		copy[i] = g_strchomp(emoji_simplify(composed));
	}
	for (int i = count - 1; i >= 0 && !*copy[i]; i--)
		g_clear_pointer(&copy[i], g_free);
	return copy;
}

/* Return the clean lines of a whole text that is to be drawn in that font. */
char **page_split_for(const struct font *font, const char *text, int max_lines)
{
	struct page page;
	char **lines;

	page_init(&page, max_lines, DEFAULT_TAB_WIDTH, false);
	page.font = font;
	page.return_restarts = strchr(text, '\n');
	page_add(&page, text);
	lines = page_lines(&page, page_last_sheet(&page));
	page_free(&page);
	return lines;
}

char **page_split(const char *text, int max_lines)
{
	return page_split_for(NULL, text, max_lines);
}
