// SPDX-License-Identifier: GPL-2.0-only
/* How each kind of cell looks, in whatever room it is given. */
#include "graphics/canvas/icons.h"
#include "graphics/canvas/label.h"
#include "status/screen/cell.h"
#include "status/screen/text.h"

#define ICON_ROOM	(ICON_SIZE + 2)
#define BAR_HEIGHT	5
#define SEGMENT_STEP	3
#define GOOD_BAR	26
#define LEAST_BAR	8
#define NAMED_BAR	17
#define MARGIN		3
#define TINY_SIZE	6
#define LARGEST_CLOCK	56
#define GRID_STEP	4

void cell_clear(void *cell)
{
	g_free(((struct cell *)cell)->name);
	g_free(((struct cell *)cell)->text);
	g_free(((struct cell *)cell)->brief);
	g_free(((struct cell *)cell)->detail);
}

static int column_width(int size)
{
	return size == 8 ? 5 : (size + 1) / 2;
}

/* A gauge's room does not follow its number, or the page would change its shape at 10%. */
static int number_width(int size, bool crowded)
{
	return (crowded ? 3 : 4) * column_width(size);
}

int cell_name_width(const struct cell *cell, int size)
{
	return cell->kind == CELL_GAUGE ? text_width(cell->name, size) : 0;
}

/* Where the screen is crowded, gauges share rows. Return G_MAXINT16 for a row of its own. */
int cell_least_width(const struct cell *cell, int size, bool crowded)
{
	int icon = cell->icon ? ICON_ROOM : 0;
	int gauge = LEAST_BAR + CELL_GAP + number_width(size, true) + MARGIN;

	if (cell->kind == CELL_GAUGE && crowded)
		return gauge + (cell->needs_name ? cell_name_width(cell, size) + CELL_GAP : icon);
	if (!cell->columns)
		return G_MAXINT16;
	if (cell->fixed_width)
		return icon + MAX(cell->columns * column_width(size),
				  text_width(cell->brief ?: cell->text, size));
	if (cell->heading)
		return MAX(icon + cell->columns * column_width(size),
			   text_width(cell->text, g_str_is_ascii(cell->text) ? 8 : size));
	return icon + cell->columns * column_width(size);
}

static int wrapped_height(const char *text, int size, int width)
{
	g_auto(GStrv) rows = text_wrap(text, size, width);

	return g_strv_length(rows) * size;
}

int cell_height(const struct cell *cell, int size, int width)
{
	if (cell->wraps)
		return wrapped_height(cell->text, size, width);
	return MAX(text_legible_size(cell->name, size), text_legible_size(cell->text, size));
}

static void add_rows(GArray *cells, const char *icon, const char *text, int size, int width)
{
	g_auto(GStrv) rows = text_wrap(text, size, width - (icon ? ICON_ROOM : 0));

	for (char **row = rows; *row; row++) {
		struct cell cell = { .icon = icon, .continues = row > rows };

		cell.text = g_strdup(*row);
		g_array_append_val(cells, cell);
	}
}

/* Whether its text would be shortened even in a row of its own. See draw_text(). */
static bool is_too_wide(const struct cell *cell, int size, int width)
{
	const char *text = cell->brief ?: cell->text;

	if (cell->kind != CELL_TEXT || cell->wraps)
		return false;
	if (cell->name)
		return text_width(cell->name, size) + column_width(size) + text_width(text, size) >
		       width;
	if (cell->columns && g_str_is_ascii(text))
		size = size > 8 || cell->heading ? 8 : TINY_SIZE;
	return text_width(text, size) > width - (cell->icon && !cell->columns ? ICON_ROOM : 0);
}

static bool name_is_too_wide(const struct cell *cell, int size, int width)
{
	return cell->kind == CELL_GAUGE && cell->needs_name &&
	       cell_name_width(cell, size) + CELL_GAP + number_width(size, false) > width;
}

/* Return copies of the cells, with further rows for all that would be cut short. */
GArray *cells_split(const struct cell *cells, int count, int size, int width)
{
	GArray *split = g_array_new(FALSE, FALSE, sizeof(struct cell));

	g_array_set_clear_func(split, cell_clear);
	for (const struct cell *cell = cells; cell < cells + count; cell++) {
		struct cell copy = *cell;

		if (is_too_wide(cell, size, width)) {
			g_autofree char *whole = g_strjoin(" ", cell->name ?: "", cell->text, NULL);

			add_rows(split, cell->icon, whole + !cell->name, size, width);
			continue;
		}
		if (name_is_too_wide(cell, size, width)) {
			add_rows(split, cell->icon, cell->name, size, width);
			copy.icon = NULL;
			copy.name = "";
			copy.begins_row = true;
			copy.continues = true;
		}
		copy.name = g_strdup(copy.name);
		copy.text = g_strdup(copy.text);
		copy.brief = g_strdup(copy.brief);
		copy.detail = g_strdup(copy.detail);
		g_array_append_val(split, copy);
	}
	return split;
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

/* The icon stays if it costs no row, and the letters shrink if the rows do not fit. */
static void draw_wrapped(const struct cell *cell, struct bitmap *screen, struct rect box, int size)
{
	g_auto(GStrv) rows = NULL;

	if (wrapped_height(cell->text, size, box.width) > box.height)
		size = wrapped_height(cell->text, 8, box.width) > box.height ? TINY_SIZE : 8;
	box.y += MAX(0, box.height - wrapped_height(cell->text, size, box.width)) / 2;
	box.height = size;
	if (wrapped_height(cell->text, size, box.width - ICON_ROOM) ==
	    wrapped_height(cell->text, size, box.width))
		box = put_icon(screen, cell->icon, box);
	rows = text_wrap(cell->text, size, MAX(0, box.width));
	for (char **row = rows; *row; row++, box.y += size)
		text_put(screen, *row, size, box, ALIGN_START);
}

/* The icon goes first. */
static void draw_named_text(const struct cell *cell, struct bitmap *screen, struct rect box,
			    int size)
{
	int text = text_width(cell->text, size) + column_width(size);
	int name = text_width(cell->name, size);

	if (ICON_ROOM + name + text <= box.width)
		box = put_icon(screen, cell->icon, box);
	text_put(screen, cell->name, size, box, ALIGN_START);
	text_put(screen, cell->text, size, without_left(box, name + column_width(size)),
		 ALIGN_START);
}

/* To show all of an address, first the icon goes, and then the letters shrink. */
static void draw_text(const struct cell *cell, struct bitmap *screen, struct rect box, int size)
{
	const char *text = cell->text;
	int room = box.width - (cell->icon ? ICON_ROOM : 0);

	if (cell->continues)
		return text_put(screen, text, size, without_left(box, box.width - room),
				ALIGN_START);
	if (cell->brief && text_width(text, size) > room)
		text = cell->brief;
	if (text_width(text, size) <= room || !cell->columns)
		box = put_icon(screen, cell->icon, box);
	else if (text_width(text, size) > box.width && g_str_is_ascii(text))
		size = size > 8 || text_width(text, TINY_SIZE) > box.width ? 8 : TINY_SIZE;
	text_put(screen, text, size, box, ALIGN_START);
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

/* The number comes first, then what tells what it is. The bar and a detail share the rest. */
static void draw_gauge(const struct cell *cell, struct bitmap *screen, struct rect box, int size,
		       int name_width)
{
	int icon = cell->icon ? ICON_ROOM : 0, gap = MARGIN;
	int number = number_width(size, false), name = MAX(name_width, number);
	int detail = number_width(size, false);
	bool named = true;

	if (icon + name + gap + (cell->needs_name ? NAMED_BAR : GOOD_BAR) + number > box.width) {
		named = cell->needs_name;
		name = cell_name_width(cell, size);
		gap = CELL_GAP;
		number = MAX(number_width(size, true), text_width(cell->text, size));
		if (named && icon + name + gap + NAMED_BAR + number > box.width)
			icon = 0;
	}
	text_put(screen, cell->text, size, box, ALIGN_END);
	box.width -= number + CELL_GAP;
	if (icon)
		box = put_icon(screen, cell->icon, box);
	if (named) {
		struct rect left = { box.x, box.y, MIN(name, box.width), box.height };

		text_put(screen, cell->name, size, left, ALIGN_START);
		box = without_left(box, left.width + gap);
	}
	if (cell->detail && box.width >= GOOD_BAR + gap + detail) {
		box.width -= CELL_GAP;
		text_put(screen, cell->detail, size, box, ALIGN_END);
		box.width -= detail + gap;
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

/* Gauges that have the room give their names one width, so that the bars line up. */
void cell_draw(const struct cell *cell, struct bitmap *screen, struct rect box, int size,
	       int name_width)
{
	switch (cell->kind) {
	case CELL_TEXT:
		if (cell->wraps)
			return draw_wrapped(cell, screen, box, size);
		if (cell->name)
			return draw_named_text(cell, screen, box, size);
		return draw_text(cell, screen, box, size);
	case CELL_GAUGE:
		return draw_gauge(cell, screen, box, size, name_width);
	case CELL_CLOCK:
		return draw_clock(cell, screen, box);
	case CELL_GRAPH:
		return draw_history(cell, screen, box);
	}
}
