// SPDX-License-Identifier: GPL-2.0-only
/* A menu's picture: a title, the rows in view with the selected one lit, and a scroll bar. */
#include "draw/menu/list.h"
#include "graphics/canvas/marquee.h"
#include "lib/report.h"

#define USUAL_SIZE	12
#define SMALL_SIZE	8
#define RULE_HEIGHT	2	/* the line below the title, and the room below that */
#define TITLE_ROOM	4	/* so that the title has the yellow 16 rows of two-colour glass */
#define INDENT		2
#define BAR_WIDTH	2
#define LEAST_THUMB	3
#define MARQUEE_SPEED	25

static bool has_wide_characters(const GPtrArray *items)
{
	for (unsigned int i = 0; i < items->len; i++)
		for (const char *at = items->pdata[i]; *at; at = g_utf8_next_char(at))
			if (g_unichar_iswide(g_utf8_get_char(at)))
				return true;
	return false;
}

/* Four rows are wanted, but Chinese is hard to read at the small size. */
static int choose_size(const struct list *list)
{
	if (list->height >= 4 * USUAL_SIZE ||
	    (list->height >= USUAL_SIZE && has_wide_characters(list->items)))
		return USUAL_SIZE;
	return SMALL_SIZE;
}

void list_arrange(struct list *list, int width, int height, gint64 now_ms)
{
	char *error;

	list->width = width;
	list->height = height;
	list->selected_ms = now_ms;
	list->style.users_font = list->style.font;
	list->style.unchosen_size = list->style.font && !list->style.size;
	list->style.size = list->style.size ?: choose_size(list);
	error = label_check_font(&list->style);
	if (error)
		die("%s", error);
	list->row_height = label_get("", &list->style)->height;
	list->rows = MAX(height / list->row_height, 1);
	/* The title gives way to the only row. */
	if (list->rows == 1)
		list->title = NULL;
	if (!list->title)
		return;
	list->rows--;
	list->top = list->row_height + MIN(height % list->row_height, TITLE_ROOM);
}

/* It goes round at both ends. */
void list_move(struct list *list, int steps, gint64 now_ms)
{
	int count = list->items->len;

	list->selected = (list->selected + count + steps) % count;
	list->first = CLAMP(list->first, list->selected - list->rows + 1, list->selected);
	list->selected_ms = now_ms;
}

static const struct bitmap *label_within(const struct list *list, const char *text, int width)
{
	struct label_style style = list->style;

	style.width = MAX(width, 1);
	return label_get(text, &style);
}

/* Where there is no room for a line below it, there are lines to its sides. */
static void draw_title(const struct list *list, struct pen pen)
{
	const struct bitmap *label = label_within(list, list->title, list->width);
	int x = (list->width - label->width) / 2, y = list->row_height / 2;

	draw_stamp(pen, label, x, 0);
	if (list->top >= list->row_height + RULE_HEIGHT) {
		draw_box(pen, (struct rect){ 0, list->top - RULE_HEIGHT, list->width, 1 }, 0, true);
		return;
	}
	draw_box(pen, (struct rect){ 0, y, x - INDENT, 1 }, 0, true);
	draw_box(pen, (struct rect){ x + label->width + INDENT, y, x, 1 }, 0, true);
}

/* It moves only when the rows do, so that any other step changes two rows alone. */
static void draw_scroll_bar(const struct list *list, struct pen pen)
{
	int count = list->items->len, track = list->height - list->top;
	int thumb = MAX(track * list->rows / count, LEAST_THUMB);
	int y = list->top + (track - thumb) * list->first / (count - list->rows);

	draw_box(pen, (struct rect){ list->width - BAR_WIDTH, y, BAR_WIDTH, thumb }, 0, true);
}

/* Return when it moves next, or 0. */
static gint64 draw_selected(const struct list *list, struct bitmap *bitmap, struct rect row,
			    gint64 now_ms)
{
	const struct bitmap *label = label_get(list->items->pdata[list->selected], &list->style);
	struct rect box = { INDENT, row.y, MAX(row.width - 2 * INDENT, 1), row.height };
	const struct marquee marquee = {
		(struct bitmap *)label, box, INK_DARK, MARQUEE_SPEED, list->selected_ms
	};

	draw_box((struct pen){ bitmap }, row, 0, true);
	if (label->width > box.width)
		return marquee_draw(&marquee, bitmap, now_ms);
	draw_stamp((struct pen){ bitmap, INK_DARK }, label, INDENT, row.y);
	return 0;
}

/* next_ms tells when the picture changes by itself, or is 0. */
struct bitmap *list_draw(const struct list *list, gint64 now_ms, gint64 *next_ms)
{
	struct pen pen = { bitmap_new(list->width, list->height, DARK) };
	int count = list->items->len, scrolls = count > list->rows;
	int width = list->width - scrolls * (BAR_WIDTH + 1);
	struct rect row = { 0, list->top, width, list->row_height };

	if (list->title)
		draw_title(list, pen);
	if (scrolls)
		draw_scroll_bar(list, pen);
	for (int i = list->first; i < MIN(list->first + list->rows, count); i++) {
		const char *item = list->items->pdata[i];

		if (i == list->selected)
			*next_ms = draw_selected(list, pen.bitmap, row, now_ms);
		else
			draw_stamp(pen, label_within(list, item, width - 2 * INDENT), INDENT,
				   row.y);
		row.y += row.height;
	}
	return pen.bitmap;
}
