// SPDX-License-Identifier: GPL-2.0-only
/* Breaking lines into rows and placing those. */
#include <linebreak.h>

#include "text/layout.h"
#include "text/shape.h"

struct row {
	gunichar *text;
	size_t length;
};

static void free_row(void *row)
{
	g_free(((struct row *)row)->text);
}

/* Return where the row that begins at start ends. */
static size_t find_row_end(const struct layout *layout, const struct row *line,
			   const int *advances, const char *breaks, size_t start, int width)
{
	size_t word_end = start;
	int used = 0;

	for (size_t i = start; i < line->length; i++) {
		used += advances[i];
		if (used > width && i > start && advances[i] &&
		    (layout->wrap == WRAP_CHAR || line->text[i] != ' '))
			return word_end > start ? word_end : i;
		if (layout->wrap == WRAP_WORD && breaks[i] == LINEBREAK_ALLOWBREAK)
			word_end = i + 1;
	}
	return line->length;
}

static void add_rows(const struct layout *layout, const char *utf8, int width, GArray *rows)
{
	glong length;
	g_autofree gunichar *text = g_utf8_to_ucs4_fast(utf8, -1, &length);
	g_autofree int *advances = shape_advances(layout->font, text, length);
	g_autofree char *breaks = g_malloc(length);
	const struct row line = { text, length };
	size_t start = 0;

	set_linebreaks_utf32(text, length, NULL, breaks);
	do {
		size_t end = layout->wrap == WRAP_NONE ? line.length :
			     find_row_end(layout, &line, advances, breaks, start, width);
		struct row row = { .length = end - start };

		while (row.length && text[start + row.length - 1] == ' ')
			row.length--;
		row.text = g_memdup2(text + start, row.length * sizeof(*text));
		g_array_append_val(rows, row);
		start = end;
	} while (start < line.length);
}

static int aligned(enum align align, int room)
{
	return align == ALIGN_START ? 0 : align == ALIGN_MIDDLE ? room / 2 : room;
}

/* How many whole rows of text a height holds; one that is too low still gets one. */
int layout_rows(const struct layout *layout, int height)
{
	return MAX(1, (height + layout->spacing) / (font_height(layout->font) + layout->spacing));
}

/* Draw as many rows as fit, the first or the last ones, and return whether that was all. */
bool layout_draw(const struct layout *layout, char **lines, bool keep_end, struct bitmap *bitmap)
{
	int pitch = font_height(layout->font) + layout->spacing;
	GArray *rows = g_array_new(FALSE, FALSE, sizeof(struct row));
	int shown, first, y;
	bool fits;

	init_linebreak();
	g_array_set_clear_func(rows, free_row);
	for (; *lines; lines++)
		add_rows(layout, *lines, bitmap->width, rows);

	shown = MIN((int)rows->len, layout_rows(layout, bitmap->height));
	fits = shown == (int)rows->len;
	first = keep_end ? rows->len - shown : 0;
	y = aligned(layout->valign, bitmap->height - (shown * pitch - layout->spacing));
	for (int i = first; i < first + shown; i++, y += pitch) {
		const struct row *row = &g_array_index(rows, struct row, i);
		int width = shape_width(layout->font, row->text, row->length);

		shape_draw(layout->font, row->text, row->length, bitmap,
			   aligned(layout->align, bitmap->width - width), y);
	}
	g_array_unref(rows);
	return fits;
}

/* Return one character in its cell: as wide as its advance and as high as a line. */
struct bitmap *layout_character(struct font *font, gunichar character)
{
	int width = CLAMP(shape_width(font, &character, 1), 1, BITMAP_MAX_SIDE);
	struct bitmap *cell = bitmap_new(width, font_height(font), DARK);

	shape_draw(font, &character, 1, cell, 0, 0);
	return cell;
}
