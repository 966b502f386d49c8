// SPDX-License-Identifier: GPL-2.0-only
/* A test card on which each wrong setting looks different. */
#include "graphics/canvas/test_card.h"
#include "graphics/text/layout.h"

/* An offset takes a side of the frame away, or moves it inwards. */
static void draw_frame(struct bitmap *card)
{
	for (int y = 0; y < card->height; y++)
		for (int x = 0; x < card->width; x++)
			if (!x || !y || x == card->width - 1 || y == card->height - 1)
				bitmap_set(card, x, y, LIT);
}

/* A mirror moves it to another corner, and interleaved rows stripe it or split it in two. */
static void draw_wedge(struct bitmap *card, int side)
{
	for (int y = 0; y < side; y++)
		for (int x = 0; x < side - y; x++)
			bitmap_set(card, x, y, LIT);
}

/* A tick every 8 columns and rows tells by how much the picture is off. */
static void draw_rulers(struct bitmap *card)
{
	for (int depth = 2; depth <= 3; depth++) {
		for (int x = 8; x < card->width; x += 8)
			bitmap_set(card, x, card->height - depth, LIT);
		for (int y = 8; y < card->height; y += 8)
			bitmap_set(card, card->width - depth, y, LIT);
	}
}

static void draw_size(struct bitmap *card, int left)
{
	g_autofree struct bitmap *label = bitmap_new(MAX(1, card->width - left - 3),
						     card->height, KEEP);
	g_autofree char *size = g_strdup_printf("%dx%d", card->width, card->height);
	bool roomy = label->width >= 8 * (int)strlen(size) && label->height >= 32;
	struct layout layout = {
		.font = font_open(NULL, roomy ? 16 : 8),
		.align = ALIGN_MIDDLE,
		.valign = ALIGN_MIDDLE,
	};
	const char *const lines[] = { size, NULL };

	layout_draw(&layout, (char **)lines, false, label);
	bitmap_paste(card, label, left, 0);
	font_close(layout.font);
}

struct bitmap *test_card_new(int width, int height)
{
	struct bitmap *card = bitmap_new(width, height, DARK);
	int side = MIN(width / 2, height);

	draw_frame(card);
	draw_wedge(card, side);
	draw_rulers(card);
	draw_size(card, side * 3 / 4);
	return card;
}
