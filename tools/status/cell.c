// SPDX-License-Identifier: GPL-2.0-only
/* How each kind of cell looks, in whatever room it is given. */
#include "canvas/icons.h"
#include "canvas/label.h"
#include "status/cell.h"

#define ICON_ROOM	(ICON_SIZE + 2)
#define BAR_HEIGHT	5
#define SEGMENT_STEP	3
#define LEAST_BAR	26
#define MARGIN		3
#define HEADER_SIZE	12
#define TITLE_SIZE	14
#define TINY_SIZE	6
#define LARGEST_CLOCK	56
#define GRID_STEP	4

void cell_clear(void *cell)
{
	g_free(((struct cell *)cell)->text);
	g_free(((struct cell *)cell)->brief);
}

static int column_width(int size)
{
	return size == 8 ? 5 : (size + 1) / 2;
}

/* Where the screen is crowded, gauges share rows. Return G_MAXINT16 for a row of its own. */
int cell_least_width(const struct cell *cell, int size, bool crowded)
{
	int icon = cell->icon ? ICON_ROOM : 0;

	if (cell->kind == CELL_GAUGE && crowded && icon)
		return icon + LEAST_BAR + MARGIN;
	return cell->columns ? icon + cell->columns * column_width(size) : G_MAXINT16;
}

static int text_width(const char *text, int size)
{
	return label_get(text, &(struct label_style){ size })->width;
}

/* The text is shortened if it must be. */
static void put_text(struct bitmap *screen, const char *text, int size, struct rect box,
		     enum align align)
{
	const struct label_style style = {
		.size = size,
		.width = text_width(text, size) > box.width ? MAX(1, box.width) : 0,
	};
	const struct bitmap *label = label_get(text, &style);

	bitmap_paste(screen, label, box.x + aligned(align, box.width - label->width),
		     box.y + (box.height - label->height) / 2);
}

static struct rect without_left(struct rect box, int width)
{
	return (struct rect){ box.x + width, box.y, box.width - width, box.height };
}

/* Return what is left of the box. */
static struct rect put_icon(struct bitmap *screen, const char *name, struct rect box)
{
	g_autofree struct bitmap *icon = name ? icon_make(name, 1) : NULL;

	if (!icon)
		return box;
	bitmap_paste(screen, icon, box.x, box.y + (box.height - ICON_SIZE) / 2);
	return without_left(box, ICON_ROOM);
}

/* To show all of an address, first the icon goes, and then the letters shrink. */
static void draw_text(const struct cell *cell, struct bitmap *screen, struct rect box, int size)
{
	const char *text = cell->text;
	int room = box.width - (cell->icon ? ICON_ROOM : 0);

	if (cell->brief && text_width(text, size) > room)
		text = cell->brief;
	if (text_width(text, size) <= room || !cell->columns)
		box = put_icon(screen, cell->icon, box);
	else if (text_width(text, size) > box.width && g_str_is_ascii(text))
		size = size > 8 ? 8 : text_width(text, TINY_SIZE) > box.width ? size : TINY_SIZE;
	put_text(screen, text, size, box, ALIGN_START);
}

/* A row of segments, each a mere dot until it lights: few lit pixels wear the panel little. */
static void draw_segments(struct bitmap *screen, struct rect box, double percent)
{
	int count = (box.width + 1) / SEGMENT_STEP;

	for (int i = 0; i < count; i++) {
		struct rect segment = {
			box.x + i * SEGMENT_STEP, box.y, SEGMENT_STEP - 1, box.height
		};

		if (100 * (i + 0.5) <= percent * count)
			draw_box((struct pen){ screen }, segment, 0, true);
		else
			bitmap_set(screen, segment.x, box.y + box.height / 2, LIT);
	}
}

/* The bar comes first, then the number, and the name if there is room for both. */
static void draw_gauge(const struct cell *cell, struct bitmap *screen, struct rect box, int size)
{
	int word = 4 * column_width(size);

	box = put_icon(screen, cell->icon, box);
	if (box.width >= LEAST_BAR + 2 * (word + MARGIN) || !cell->icon) {
		put_text(screen, cell->name, size, (struct rect){ box.x, box.y, word, box.height },
			 ALIGN_START);
		box = without_left(box, word + MARGIN);
	}
	if (box.width >= LEAST_BAR + word + CELL_GAP) {
		put_text(screen, cell->text, size, box, ALIGN_END);
		box.width -= word + CELL_GAP;
	} else {
		box.width -= CELL_GAP;
	}
	box.y += (box.height - ICON_SIZE) / 2 + 1;
	box.height = BAR_HEIGHT;
	draw_segments(screen, box, cell->percent);
}

/* Digits are only three quarters as high as their size. */
static void draw_clock(const struct cell *cell, struct bitmap *screen, struct rect box)
{
	int widest = 2 * (box.width / MAX(1, g_utf8_strlen(cell->text, -1)));
	int size = MIN(MIN(widest, LARGEST_CLOCK), (box.height - CELL_GAP) * 5 / 4) / 2 * 2;
	struct label_style style = { .valign = ALIGN_MIDDLE };
	const struct bitmap *label;

	if (size <= FONT_LARGEST_SMALL)
		size = size == FONT_LARGEST_SMALL ? size : size >= 16 ? 16 : size >= 12 ? 12 : 8;
	style.size = size;
	label = label_get(cell->text, &style);
	bitmap_paste(screen, label, box.x + (box.width - label->width) / 2,
		     box.y + (box.height - label->height) / 2);
}

/* Dotted lines mark nothing, half and all. */
static void draw_history(const struct cell *cell, struct bitmap *screen, struct rect box)
{
	for (int x = box.x + box.width - 1; x >= box.x; x -= GRID_STEP)
		for (int half = 0; half <= 2; half++)
			bitmap_set(screen, x, box.y + half * (box.height - 1) / 2, LIT);
	draw_graph((struct pen){ screen }, box, cell->history, (struct scale){ 0, 100 }, true);
}

void cell_draw(const struct cell *cell, struct bitmap *screen, struct rect box, int size)
{
	switch (cell->kind) {
	case CELL_TEXT:
		return draw_text(cell, screen, box, size);
	case CELL_GAUGE:
		return draw_gauge(cell, screen, box, size);
	case CELL_CLOCK:
		return draw_clock(cell, screen, box);
	case CELL_GRAPH:
		return draw_history(cell, screen, box);
	}
}

static const struct bitmap *title_of(const char *text)
{
	static struct label_style style;

	if (!style.size) {
		g_autofree char *missing = NULL;

		style = (struct label_style){ TITLE_SIZE, "Terminus:bold" };
		missing = label_check_font(&style);
		if (missing)
			style.font = NULL;
	}
	return label_get(text, &style);
}

/* One or two cells in larger letters, above a rule. */
void cell_draw_header(const struct cell *cells, int count, struct bitmap *screen, int width)
{
	struct rect box = { 0, 0, width, HEADER_SIZE };
	int space = column_width(HEADER_SIZE);

	if (count > 1) {
		int room = width - title_of(cells[0].text)->width - space;
		bool fits = !cells[1].brief || g_utf8_strlen(cells[1].text, -1) * space <= room;
		const char *text = fits ? cells[1].text : cells[1].brief;
		bool yields = text_width(text, HEADER_SIZE) > room && text_width(text, 8) <= room;
		int size = yields ? 8 : HEADER_SIZE;

		put_text(screen, text, size, box, ALIGN_END);
		box.width -= text_width(text, size) + space;
	}
	/* The two rows that a title lacks at the top are those of accents. */
	if (g_str_is_ascii(cells[0].text) && title_of(cells[0].text)->width <= box.width)
		bitmap_paste(screen, title_of(cells[0].text), 0, HEADER_SIZE - TITLE_SIZE);
	else
		put_text(screen, cells[0].text, HEADER_SIZE, box, ALIGN_START);
	draw_line((struct pen){ screen }, 0, HEADER_SIZE + 1, width - 1, HEADER_SIZE + 1);
}
