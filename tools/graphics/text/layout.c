// SPDX-License-Identifier: GPL-2.0-only
/* Breaking lines into rows and placing those. */
#include "graphics/text/breaks.h"
#include "graphics/text/ink.h"
#include "graphics/text/layout.h"
#include "graphics/text/shape.h"

#define FIRST_PART 256	/* characters of a long line that are shaped at first */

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
			   const int *advances, const bool *breaks, size_t start, int width)
{
	size_t word_end = start;
	int used = 0;

	for (size_t i = start; i < line->length; i++) {
		used += advances[i];
		if (used > width && i > start && advances[i] &&
		    (layout->wrap == WRAP_CHAR || line->text[i] != ' '))
			return word_end > start ? word_end : i;
		if (layout->wrap == WRAP_WORD && breaks[i])
			word_end = i + 1;
	}
	return line->length;
}

/* A row loses the spaces at its end. */
static size_t trimmed(const gunichar *text, size_t length)
{
	while (length && text[length - 1] == ' ')
		length--;
	return length;
}

static void add_row(GArray *rows, const gunichar *text, size_t length)
{
	struct row row = { .length = trimmed(text, length) };

	row.text = g_memdup2(text, row.length * sizeof(*text));
	g_array_append_val(rows, row);
}

static void wrap(const struct layout *layout, const struct row *line, int width,
		 unsigned int limit, GArray *rows)
{
	g_autofree int *advances = shape_advances(layout->font, line->text, line->length);
	g_autofree bool *breaks = breaks_find(line->text, line->length);

	for (size_t start = 0, end; start < line->length && rows->len < limit; start = end) {
		const gunichar *text = line->text + start;
		int room = width;

		/* The advances may fit and the ink not, where a letter overhangs. */
		do
			end = find_row_end(layout, line, advances, breaks, start, room--);
		while (room > 0 && end > start + 1 &&
		       shape_ink(layout->font, text, trimmed(text, end - start)).width > width);
		add_row(rows, text, end - start);
	}
}

/* Shaping is what takes time, so it gets only as much of a long line as fills the rows. */
static void add_line(const struct layout *layout, const char *utf8, int width, unsigned int limit,
		     GArray *rows)
{
	glong length;
	g_autofree gunichar *text = g_utf8_to_ucs4_fast(utf8, -1, &length);
	unsigned int before = rows->len;

	if (!length || layout->wrap == WRAP_NONE) {
		add_row(rows, text, length);
		return;
	}
	for (glong part = FIRST_PART; ; part *= 2) {
		/* Where the line is cut short, its last row is not to be trusted. */
		wrap(layout, &(struct row){ text, MIN(part, length) }, width, limit + 1, rows);
		if (part >= length || rows->len > limit)
			break;
		g_array_set_size(rows, before);
	}
	g_array_set_size(rows, MIN(rows->len, limit));
}

/* Return the first rows, up to the limit. */
static GArray *break_lines(const struct layout *layout, char **lines, int width, int limit)
{
	GArray *rows = g_array_new(FALSE, FALSE, sizeof(struct row));

	g_array_set_clear_func(rows, free_row);
	for (; *lines && (int)rows->len < limit; lines++)
		add_line(layout, *lines, width, limit, rows);
	return rows;
}

int aligned(enum align align, int room)
{
	return align == ALIGN_START ? 0 : align == ALIGN_MIDDLE ? room / 2 : room;
}

static int pitch_of(const struct layout *layout)
{
	return MAX(1, font_height(layout->font) + layout->spacing);
}

/* How many whole rows of text a height holds; one that is too low still gets one. */
int layout_rows(const struct layout *layout, int height)
{
	return MAX(1, (height + layout->spacing) / pitch_of(layout));
}

int layout_count_rows(const struct layout *layout, char **lines, int width, int limit)
{
	GArray *rows = break_lines(layout, lines, width, limit);
	int count = rows->len;

	g_array_unref(rows);
	return count;
}

/* Return what of the lines an area would lose: a set of enum overflow, or 0. */
int layout_overflow(const struct layout *layout, char **lines, int width, int height)
{
	int room = layout_rows(layout, height);
	GArray *rows = break_lines(layout, lines, width, room + 1);
	int shown = MIN((int)rows->len, room);
	int overflow = shown < (int)rows->len ? OVERFLOW_BOTTOM : 0;

	for (int i = 0; i < shown && layout->wrap == WRAP_NONE; i++) {
		const struct row *row = &g_array_index(rows, struct row, i);

		if (shape_room(layout->font, row->text, row->length) > width)
			overflow |= OVERFLOW_SIDE;
	}
	g_array_unref(rows);
	return overflow;
}

/* Return where a row begins: as it is aligned, but with no letter hanging over an edge. */
static int place_row(const struct layout *layout, const struct row *row, int width)
{
	int x = aligned(layout->align, width - shape_width(layout->font, row->text, row->length));
	struct rect ink = shape_ink(layout->font, row->text, row->length);

	if (ink.width <= width)
		return ink_keep_inside(x, ink.x, ink.width, width);
	/* A row that is too wide still keeps the end at which it is aligned. */
	if (layout->align == ALIGN_START)
		return MAX(x, -ink.x);
	return layout->align == ALIGN_END ? MIN(x, width - ink.width - ink.x) : x;
}

/* Draw as many rows as fit, the first or the last ones. Return the height of their lit pixels. */
int layout_draw(const struct layout *layout, char **lines, bool keep_end, struct bitmap *bitmap)
{
	int margin = font_height(layout->font), pitch = pitch_of(layout);
	int room = layout_rows(layout, bitmap->height);
	GArray *rows = break_lines(layout, lines, bitmap->width, keep_end ? G_MAXINT : room);
	int shown = MIN((int)rows->len, room);
	int first = keep_end ? rows->len - shown : 0;
	int height = MAX(0, shown * pitch - layout->spacing);
	g_autofree struct bitmap *block = bitmap_new(bitmap->width, height + 2 * margin, KEEP);
	struct rect box = { .y = margin, .height = height }, ink;
	int y;

	for (int i = 0; i < shown; i++) {
		const struct row *row = &g_array_index(rows, struct row, first + i);

		shape_draw(layout->font, row->text, row->length, block,
			   place_row(layout, row, bitmap->width), margin + i * pitch);
	}
	ink = bitmap_ink(block);
	/* The room that a large line leaves for accents and tails would show as an offset. */
	if (layout->valign == ALIGN_MIDDLE && font_is_large(layout->font))
		box = ink;
	y = aligned(layout->valign, bitmap->height - box.height) - box.y;
	/* Accents and tails may reach out of their line, but should not be cut off. */
	bitmap_paste(bitmap, block, 0, ink_keep_inside(y, ink.y, ink.height, bitmap->height));
	g_array_unref(rows);
	return ink.height;
}

/* Return one character in its cell: as wide as its advance and as high as a line. */
struct bitmap *layout_character(struct font *font, gunichar character)
{
	int width = CLAMP(shape_width(font, &character, 1), 1, BITMAP_MAX_SIDE);
	struct bitmap *cell = bitmap_new(width, font_height(font), DARK);

	shape_draw(font, &character, 1, cell, 0, 0);
	return cell;
}
