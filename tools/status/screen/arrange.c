// SPDX-License-Identifier: GPL-2.0-only
/* Cells flow into rows, and the rows of a page into as many screens as they need. */
#include "graphics/canvas/icons.h"
#include "status/screen/arrange.h"
#include "status/screen/header.h"

#define HEADER_HEIGHT		16	/* the yellow rows of a two-colour panel */
#define LEAST_HEADED_WIDTH	90
#define LEAST_HEADED_HEIGHT	46
#define LEAST_TALL_CELL		18
#define WIDEST_ROW_GAP		3
#define GAUGE_MARGIN		2
#define MARK_IN_HEADER		3	/* rows from the top */
#define MARK_ROOM		(ICON_SIZE + 1)

struct row {
	const struct cell *cells;
	int count, width, height;
};

struct flow {
	struct rect area;
	int size, name_width;
	bool crowded;
	struct row *rows;
	int count;
};

static bool is_tall(const struct cell *cell)
{
	return cell->kind == CELL_CLOCK || cell->kind == CELL_GRAPH;
}

static int least_width(const struct flow *flow, const struct cell *cell)
{
	return MIN(cell_least_width(cell, flow->size, flow->crowded), flow->area.width);
}

static int least_height(const struct flow *flow, const struct cell *cell)
{
	int height = is_tall(cell) ? LEAST_TALL_CELL :
				     cell_height(cell, flow->size, flow->area.width);

	return MIN(height, flow->area.height);
}

static void fill_rows(struct flow *flow, const struct cell *cells, int count)
{
	struct row *row = NULL;

	flow->count = 0;
	for (const struct cell *cell = cells; cell < cells + count; cell++) {
		int width = least_width(flow, cell), height = least_height(flow, cell);

		if (row && !cell->begins_row && row->width + CELL_GAP + width <= flow->area.width) {
			row->count++;
			row->width += CELL_GAP + width;
			row->height = MAX(row->height, height);
			continue;
		}
		row = &flow->rows[flow->count++];
		*row = (struct row){ cell, 1, width, height };
	}
}

/* Return the first row of the next screen. The rows of one text stay together if they can. */
static int end_of_screen(const struct flow *flow, int first)
{
	int end = first, spare = flow->area.height;

	while (end < flow->count && flow->rows[end].height <= spare)
		spare -= flow->rows[end++].height;
	for (int early = end; early > first && end < flow->count; early--)
		if (!flow->rows[early].cells->continues)
			return early;
	return end;
}

static int count_screens(const struct flow *flow)
{
	int screens = 1;

	for (int end = end_of_screen(flow, 0); end < flow->count; end = end_of_screen(flow, end))
		screens++;
	return screens;
}

/* Gauges share rows on a page that overflows, unless that saves no screen and hides details. */
static void choose_rows(struct flow *flow, const struct cell *cells, int count)
{
	bool has_details = false;
	int roomy_screens;

	fill_rows(flow, cells, count);
	roomy_screens = count_screens(flow);
	if (roomy_screens == 1)
		return;
	for (int i = 0; i < count; i++)
		has_details |= !!cells[i].detail;
	flow->crowded = true;
	fill_rows(flow, cells, count);
	if (has_details && count_screens(flow) >= roomy_screens) {
		flow->crowded = false;
		fill_rows(flow, cells, count);
	}
}

static void draw_row(const struct flow *flow, const struct row *row, struct bitmap *screen,
		     struct rect box)
{
	int spare = flow->area.width - row->width, takers = 0;

	for (int i = 0; i < row->count; i++)
		takers += !row->cells[i].fixed_width;
	for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
		int extra = !takers ? spare / row->count : cell->fixed_width ? 0 : spare / takers;
		int margin = 0;

		if (!cell->fixed_width) {
			spare -= extra;
			takers--;
		}
		box.width = least_width(flow, cell) + extra;
		/* A number that ends a gauge must not seem to belong to the next cell. */
		if (cell->kind == CELL_GAUGE && cell + 1 < row->cells + row->count)
			margin = GAUGE_MARGIN;
		box.width -= margin;
		cell_draw(cell, screen, box, flow->size, flow->name_width);
		box.x += box.width + margin + CELL_GAP;
	}
}

/* Spare height goes between the rows, and what is left to the tall ones, or else around all. */
static void draw_rows(const struct flow *flow, int first, struct bitmap *screen)
{
	int count = end_of_screen(flow, first) - first, spare = flow->area.height, tall = 0, gap;
	const struct row *rows = flow->rows + first;
	struct rect box = flow->area;

	for (int i = 0; i < count; i++) {
		spare -= rows[i].height;
		tall += is_tall(rows[i].cells);
	}
	gap = count > 1 ? MIN(spare / (count - 1), WIDEST_ROW_GAP) : 0;
	spare -= gap * (count - 1);
	if (!tall)
		box.y += (spare + 1) / 2;
	for (const struct row *row = rows; row < rows + count; row++) {
		box.height = row->height + (is_tall(row->cells) ? spare / tall : 0);
		draw_row(flow, row, screen, box);
		box.y += box.height + gap;
	}
}

/* Return how many cells at the start go in a header. */
static int count_headings(const GArray *cells, const struct bitmap *screen, int width)
{
	int count = 0;

	if (screen->width < LEAST_HEADED_WIDTH || screen->height < LEAST_HEADED_HEIGHT)
		return 0;
	while (count < MIN(2, (int)cells->len) && g_array_index(cells, struct cell, count).heading)
		count++;
	while (count && !header_fits((const struct cell *)cells->data, count, width))
		count--;
	return count;
}

static void draw_mark(struct bitmap *screen, int y)
{
	g_autofree struct bitmap *icon = icon_make("warning", 1);

	bitmap_paste(screen, icon, screen->width - (ICON_SIZE - 1), y);
}

/*
 * Draw the screen of that number, from 0, if the cells give one. Return how many they give.
 * The mark of a warning takes the end of the header or, without one, a margin.
 */
int arrange(const GArray *cells, int size, bool marked, struct bitmap *screen, int number)
{
	const struct cell *all = (const struct cell *)cells->data;
	int narrowed = MAX(1, screen->width - marked * MARK_ROOM);
	int headings = count_headings(cells, screen, narrowed), top = headings ? HEADER_HEIGHT : 0;
	int width = headings ? screen->width : narrowed;
	g_autoptr(GArray) split = cells_split(all + headings, cells->len - headings, size, width);
	const struct cell *body = (const struct cell *)split->data;
	g_autofree struct row *rows = g_new(struct row, split->len);
	struct flow flow = { { 0, top, width, screen->height - top }, size, .rows = rows };
	int screens, first = 0;

	if (!cells->len)
		return 0;
	for (unsigned int i = 0; i < split->len; i++)
		flow.name_width = MAX(flow.name_width, cell_name_width(&body[i], size));
	choose_rows(&flow, body, split->len);
	screens = count_screens(&flow);
	if (number < 0 || number >= screens)
		return screens;
	while (number--)
		first = end_of_screen(&flow, first);
	draw_rows(&flow, first, screen);
	if (headings)
		header_draw(all, headings, screen, narrowed);
	if (marked)
		draw_mark(screen, headings ? MARK_IN_HEADER : 0);
	return screens;
}
