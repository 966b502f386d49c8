// SPDX-License-Identifier: GPL-2.0-only
/* A page is drawn out of sight, and takes the place of the last only if all its lines are good. */
#include "draw/script/drawing.h"

#define MAX_GRAPHS 256

static GHashTable *new_table(void)
{
	return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

void drawing_init(struct drawing *drawing, int width, int height, char **arguments)
{
	*drawing = (struct drawing){
		.arguments = arguments,
		.canvas = bitmap_new(width, height, DARK),
		.marquees = g_ptr_array_new_with_free_func(marquee_free),
		.shown_marquees = g_ptr_array_new_with_free_func(marquee_free),
		.graphs = new_table(),
		.new_graphs = new_table(),
		.pictures = new_table(),
		.warnings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
	};
}

void drawing_drop_page(struct drawing *drawing)
{
	memset(drawing->canvas->pixels, DARK, drawing->canvas->width * drawing->canvas->height);
	g_ptr_array_set_size(drawing->marquees, 0);
	g_hash_table_remove_all(drawing->new_graphs);
}

/* Later lines go on a new layer, so that they cover the marquee wherever it has run to. */
void drawing_add_marquee(struct drawing *drawing, struct marquee marquee)
{
	marquee.under = drawing->canvas;
	drawing->canvas = bitmap_new(marquee.under->width, marquee.under->height, KEEP);
	g_ptr_array_add(drawing->marquees, g_memdup2(&marquee, sizeof(marquee)));
}

/* A marquee that the last page had too runs on from where it is. */
static void start_marquee(const struct drawing *drawing, struct marquee *marquee, gint64 now_ms)
{
	marquee->start_ms = now_ms;
	for (unsigned int i = 0; i < drawing->shown_marquees->len; i++) {
		const struct marquee *shown = drawing->shown_marquees->pdata[i];

		if (marquee_equal(marquee, shown))
			marquee->start_ms = shown->start_ms;
	}
}

static gboolean move_graph(void *name, void *history, void *graphs)
{
	g_hash_table_insert(graphs, name, history);
	return TRUE;
}

void drawing_keep_page(struct drawing *drawing, gint64 now_ms)
{
	GPtrArray *marquees = drawing->marquees;

	for (unsigned int i = 0; i < marquees->len; i++)
		start_marquee(drawing, marquees->pdata[i], now_ms);
	drawing->marquees = drawing->shown_marquees;
	drawing->shown_marquees = marquees;
	if (g_hash_table_size(drawing->graphs) > MAX_GRAPHS)
		g_hash_table_remove_all(drawing->graphs);
	g_hash_table_foreach_steal(drawing->new_graphs, move_graph, drawing->graphs);
	g_free(drawing->shown);
	drawing->shown = bitmap_copy(drawing->canvas);
	drawing_drop_page(drawing);
}

/* Return the last good page as it is now, and when it changes next, or 0 for never. */
struct bitmap *drawing_frame(const struct drawing *drawing, gint64 now_ms, gint64 *next_ms)
{
	struct bitmap *frame = bitmap_new(drawing->shown->width, drawing->shown->height, DARK);

	*next_ms = 0;
	for (unsigned int i = 0; i < drawing->shown_marquees->len; i++) {
		const struct marquee *marquee = drawing->shown_marquees->pdata[i];
		gint64 moves_ms;

		draw_layer(frame, marquee->under);
		moves_ms = marquee_draw(marquee, frame, now_ms);
		*next_ms = *next_ms ? MIN(*next_ms, moves_ms) : moves_ms;
	}
	draw_layer(frame, drawing->shown);
	return frame;
}

void drawing_free(struct drawing *drawing)
{
	g_free(drawing->canvas);
	g_free(drawing->shown);
	g_ptr_array_unref(drawing->marquees);
	g_ptr_array_unref(drawing->shown_marquees);
	g_hash_table_unref(drawing->graphs);
	g_hash_table_unref(drawing->new_graphs);
	g_hash_table_unref(drawing->pictures);
	g_hash_table_unref(drawing->warnings);
}
