// SPDX-License-Identifier: GPL-2.0-only
/* A bitmap as lines of characters in a frame. Signal handlers use this, so it allocates nothing. */
#include "lib/terminal/cells.h"

#define BRAILLE_BLANK	0x2800

static struct cells measure(const struct bitmap *bitmap, enum repertoire repertoire, int shrink)
{
	int across = shrink * (repertoire == WITH_BRAILLE ? 2 : 1), down = 2 * across;

	return (struct cells){ repertoire, shrink, (bitmap->width + across - 1) / across + 2,
			       (bitmap->height + down - 1) / down + 2 };
}

/* Blocks look like the glass, but braille needs a quarter of the room. Shrinking comes last. */
struct cells cells_fit(const struct bitmap *bitmap, enum repertoire best, int columns, int rows)
{
	struct cells cells = measure(bitmap, MIN(best, WITH_BLOCKS), 1);

	for (int shrink = 1; cells.columns > MAX(columns, 3) || cells.rows > MAX(rows, 3); shrink++)
		cells = measure(bitmap, best, shrink);
	return cells;
}

/* A stroke of one pixel still shows in a shrunk picture. */
static bool is_dot_lit(const struct bitmap *bitmap, int shrink, int x, int y)
{
	int lit = 0;

	for (int i = 0; i < shrink * shrink; i++)
		lit += bitmap_get(bitmap, x * shrink + i % shrink, y * shrink + i / shrink) == LIT;
	return lit >= shrink;
}

static gunichar cell_at(const struct cells *cells, const struct bitmap *bitmap, int x, int y)
{
	static const guint8 braille_bits[4][2] = { { 0, 3 }, { 1, 4 }, { 2, 5 }, { 6, 7 } };
	static const gunichar halves[][4] = {
		[ASCII_ONLY] = { ' ', '"', 'o', '8' },
		[WITH_BLOCKS] = { ' ', 0x2580, 0x2584, 0x2588 },
	};
	int dots = 0;

	if (cells->repertoire != WITH_BRAILLE)
		return halves[cells->repertoire][is_dot_lit(bitmap, cells->shrink, x, 2 * y) +
			2 * is_dot_lit(bitmap, cells->shrink, x, 2 * y + 1)];
	for (int down = 0; down < 4; down++)
		for (int right = 0; right < 2; right++)
			if (is_dot_lit(bitmap, cells->shrink, 2 * x + right, 4 * y + down))
				dots |= 1 << braille_bits[down][right];
	return BRAILLE_BLANK + dots;
}

/* Write as much of the text as has room, and return where the line goes on. */
static char *put_words(char *to, const char *text, int *room)
{
	for (; *text; text = g_utf8_next_char(text)) {
		gunichar character = g_utf8_get_char(text);
		int width = g_unichar_iswide(character) ? 2 : 1;

		if (width > *room)
			break;
		if (character > 0xffff || !g_unichar_isprint(character) ||
		    g_unichar_iszerowidth(character))
			continue;
		to += g_unichar_to_utf8(character, to);
		*room -= width;
	}
	return to;
}

/* The caption, in UTF-8, goes in the top of the frame. */
void cells_line(const struct cells *cells, const struct bitmap *bitmap, const char *caption,
		int row, char line[CELLS_LINE_SIZE])
{
	static const char *const frames[][3][3] = {
		{ { "+", "-", "+" }, { "|", "", "|" }, { "+", "-", "+" } },
		{ { "┌", "─", "┐" }, { "│", "", "│" }, { "└", "─", "┘" } },
	};
	bool top = !row, bottom = row == cells->rows - 1;
	const char *const *frame = frames[cells->repertoire != ASCII_ONLY][!top + bottom];
	int room = cells->columns - 2;
	char *to = stpcpy(line, frame[0]);

	if (top)
		to = put_words(to, caption, &room);
	if (bottom && cells->shrink > 1)
		to = put_words(to, " shrunk to fit ", &room);
	for (int x = 0; x < room; x++) {
		if (top || bottom)
			to = stpcpy(to, frame[1]);
		else
			to += g_unichar_to_utf8(cell_at(cells, bitmap, x, row - 1), to);
	}
	stpcpy(to, frame[2]);
}
