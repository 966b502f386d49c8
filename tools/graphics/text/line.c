// SPDX-License-Identifier: GPL-2.0-only
/* Writing over the characters of a line, as a terminal does. */
#include "graphics/text/line.h"

struct line *line_new(void)
{
	struct line *line = g_new0(struct line, 1);

	line->text = g_string_new(NULL);
	return line;
}

void line_free(void *line)
{
	g_string_free(((struct line *)line)->text, TRUE);
	g_free(line);
}

int line_columns_of(gunichar character)
{
	return g_unichar_iszerowidth(character) ? 0 : 1 + !!g_unichar_iswide(character);
}

/* Return where a column begins. The line is padded to it, and a character across it blanked. */
static size_t offset_of(struct line *line, int column)
{
	const char *at = line->text->str;

	for (; line->columns < column; line->columns++)
		g_string_append_c(line->text, ' ');
	if (column == line->columns)
		return line->text->len;
	for (int passed = 0; *at; at = g_utf8_next_char(at)) {
		int width = line_columns_of(g_utf8_get_char(at));
		size_t offset = at - line->text->str;

		if (width && passed == column)
			return offset;
		passed += width;
		if (passed > column) {
			g_string_erase(line->text, offset, g_utf8_next_char(at) - at);
			g_string_insert(line->text, offset, "  ");
			return offset + 1;
		}
	}
	return line->text->len;
}

/* Take columns out, and return where they were. */
static size_t remove_columns(struct line *line, int column, int count)
{
	size_t start = offset_of(line, column);

	count = MIN(count, line->columns - column);
	if (count)
		g_string_erase(line->text, start, offset_of(line, column + count) - start);
	line->columns -= count;
	return start;
}

void line_put(struct line *line, int column, gunichar character)
{
	int width = line_columns_of(character);

	g_string_insert_unichar(line->text, remove_columns(line, column, width), character);
	line->columns += width;
}

void line_splice(struct line *line, int column, int removed, int blanks)
{
	g_autofree char *spaces = g_strnfill(blanks, ' ');

	if (column >= line->columns)
		return;
	g_string_insert(line->text, remove_columns(line, column, removed), spaces);
	line->columns += blanks;
}

void line_cut(struct line *line, int column)
{
	if (column > line->columns)
		return;
	g_string_truncate(line->text, column ? offset_of(line, column) : 0);
	line->columns = column;
}

void line_drop_last(struct line *line)
{
	const char *text = line->text->str;
	const char *last = g_utf8_find_prev_char(text, text + line->text->len);

	if (last) {
		line->columns -= line_columns_of(g_utf8_get_char(last));
		g_string_truncate(line->text, last - text);
	}
}
