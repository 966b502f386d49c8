// SPDX-License-Identifier: GPL-2.0-only
/* The top of a page: a title and perhaps a second cell, as large as they can be in full. */
#include "status/screen/header.h"
#include "status/screen/text.h"

#define HEADER_SIZE	12
#define TITLE_SIZE	14
#define SPACE		(HEADER_SIZE / 2)

static const struct bitmap *title_of(const char *text)
{
	return text_bold(text, TITLE_SIZE);
}

static const char *brief_of(const struct cell *cell)
{
	return cell->brief ?: cell->text;
}

/* Whether all of their text can be in a header, if need be in small letters. */
bool header_fits(const struct cell *cells, int count, int width)
{
	if (count > 1)
		width -= SPACE + text_width(brief_of(&cells[1]), 8);
	return text_width(cells[0].text, 8) <= width;
}

/* Return the room that is left for the title. It yields if that keeps the title large, or whole. */
static int draw_header_end(const struct cell *cell, const char *title, struct bitmap *screen,
			   struct rect box)
{
	int room = box.width - title_of(title)->width - SPACE;
	bool has_room = g_utf8_strlen(cell->text, -1) * SPACE <= room;
	const char *text = has_room ? cell->text : brief_of(cell);
	int large = text_width(text, HEADER_SIZE), small = text_width(text, 8);
	bool yields = (large > room && small <= room) ||
		      text_width(title, 8) + SPACE + large > box.width;

	text_put(screen, text, yields ? 8 : HEADER_SIZE, box, ALIGN_END);
	return box.width - (yields ? small : large) - SPACE;
}

/* One or two cells in larger letters, above a rule. */
void header_draw(const struct cell *cells, int count, struct bitmap *screen, int width)
{
	struct rect box = { 0, 0, width, HEADER_SIZE };
	const char *title = cells[0].text;

	if (count > 1)
		box.width = draw_header_end(&cells[1], title, screen, box);
	/* The two rows that a title lacks at the top are those of accents. */
	if (g_str_is_ascii(title) && title_of(title)->width <= box.width)
		bitmap_paste(screen, title_of(title), 0, HEADER_SIZE - TITLE_SIZE);
	else if (text_width(title, HEADER_SIZE) <= box.width)
		text_put(screen, title, HEADER_SIZE, box, ALIGN_START);
	else
		text_put(screen, title, 8, box, ALIGN_START);
	draw_line((struct pen){ screen }, 0, HEADER_SIZE + 1, screen->width - 1, HEADER_SIZE + 1);
}
