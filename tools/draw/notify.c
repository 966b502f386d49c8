// SPDX-License-Identifier: GPL-2.0-only
/* oledctl notify: a text and an icon in a frame, for a while, over whatever is there. */
#include "draw/commands.h"
#include "draw/text_fonts.h"
#include "graphics/canvas/icons.h"
#include "graphics/canvas/shapes.h"
#include "graphics/screen/screen.h"
#include "graphics/text/layout.h"
#include "lib/options.h"
#include "lib/report.h"

#define DEFAULT_SECONDS	"5"
#define MAX_LINES	256
#define FRAMED_FROM	48	/* pixels a side; a smaller region has none to spare */
#define FRAME_RADIUS	4
#define MARGIN		3	/* the frame and the room inside it */
#define GAP		4	/* between icon and text */

/* The ways to place an icon, the best first. */
static const struct place {
	int factor;
	bool above;
} places[] = { { 3, true }, { 2, true }, { 2, false }, { 1, true }, { 1, false } };

struct notice {
	char **lines;
	const char *icon;	/* or NULL */
	struct rect room;	/* inside the frame */
	struct layout layout;
	struct place place;
	int text_width, text_height;	/* what the icon leaves */
};

/* Whether no word has to be broken. Chinese, which has no spaces, may break anywhere. */
static bool words_fit(const struct notice *notice)
{
	struct layout unwrapped = { notice->layout.font, .wrap = WRAP_NONE };

	for (char **line = notice->lines; *line; line++) {
		g_auto(GStrv) words = g_strsplit_set(*line, " -/", 0);

		for (char **word = words; *word; word++)
			if (g_str_is_ascii(*word) &&
			    layout_overflow(&unwrapped, (char *[]){ *word, NULL },
					    notice->text_width, notice->text_height))
				return false;
	}
	return true;
}

/* Return whether all of the text then shows. */
static bool arrange(struct notice *notice, struct font *font, struct place place)
{
	int side = notice->icon ? ICON_SIZE * place.factor : 0, taken = side ? side + GAP : 0;

	notice->layout.font = font;
	notice->place = place;
	notice->text_width = MAX(notice->room.width - !place.above * taken, 1);
	notice->text_height = MAX(notice->room.height - place.above * taken, 1);
	return side <= notice->room.height && font_height(font) <= notice->text_height &&
	       !layout_overflow(&notice->layout, notice->lines, notice->text_width,
				notice->text_height);
}

static bool arrange_best(struct notice *notice, const struct text_fonts *choice, bool whole_words)
{
	for (int font = 0; font < choice->count; font++)
		for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
			if (arrange(notice, choice->fonts[font], places[i]) &&
			    (!whole_words || words_fit(notice)))
				return true;
	return false;
}

/* What is lit of the icon and the text is centred as one. */
static void draw_notice(const struct notice *notice, struct bitmap *bitmap)
{
	g_autofree struct bitmap *text = bitmap_new(notice->text_width, notice->text_height, KEEP);
	g_autofree struct bitmap *icon = notice->icon ?
		icon_make(notice->icon, notice->place.factor) : bitmap_new(0, 0, KEEP);
	struct rect mark = bitmap_ink(icon), words;
	int gap, x, y, text_x, text_y;

	layout_draw(&notice->layout, notice->lines, false, text);
	words = bitmap_ink(text);
	gap = mark.width && words.width ? GAP + notice->place.factor : 0;
	x = (bitmap->width - mark.width) / 2;
	y = (bitmap->height - mark.height) / 2;
	text_x = (bitmap->width - words.width) / 2;
	text_y = (bitmap->height - words.height) / 2;
	if (notice->place.above) {
		y = (bitmap->height - mark.height - gap - words.height) / 2;
		text_y = y + mark.height + gap;
	} else {
		gap = MIN(gap, notice->room.width - mark.width - words.width);
		x = (bitmap->width - mark.width - gap - words.width) / 2;
		text_x = x + mark.width + gap;
	}
	bitmap_paste(bitmap, icon, x - mark.x, y - mark.y);
	bitmap_paste(bitmap, text, text_x - words.x, text_y - words.y);
}

static struct bitmap *make_picture(struct notice *notice, const struct text_options *options,
				   int width, int height)
{
	struct bitmap *bitmap = bitmap_new(width, height, DARK);
	int margin = MIN(width, height) >= FRAMED_FROM ? MARGIN : 0;
	struct text_fonts choice;

	notice->room = (struct rect){ margin, margin, width - 2 * margin, height - 2 * margin };
	text_fonts_open(&choice, options, height);
	if (!arrange_best(notice, &choice, true) && !arrange_best(notice, &choice, false)) {
		/* The frame gives way before any text does. */
		margin = 0;
		notice->room = (struct rect){ 0, 0, width, height };
		if (!arrange_best(notice, &choice, false))
			note("the message is too long, so only its beginning shows");
	}
	if (margin)
		draw_box((struct pen){ bitmap }, (struct rect){ 0, 0, width, height }, FRAME_RADIUS,
			 false);
	draw_notice(notice, bitmap);
	text_fonts_check(&choice, notice->layout.font, notice->lines);
	text_fonts_close(&choice);
	return bitmap;
}

static void check_icon(const char *name)
{
	g_autofree struct bitmap *icon = icon_make(name, 1);

	if (!icon)
		die_usage("--icon cannot be '%s': it takes %s", name, icon_names());
}

int cmd_notify(char **argv)
{
	struct notice notice = { .layout = { .align = ALIGN_MIDDLE, .valign = ALIGN_MIDDLE } };
	struct screen screen = { .seconds_option = DEFAULT_SECONDS };
	g_autofree struct bitmap *bitmap = NULL;
	struct text_options options = {};
	g_autofree char *text = NULL;
	bool invert = false;
	char **words;
	const struct option_spec specs[] = {
		{ "seconds", 0, "N", "how long it shows (" DEFAULT_SECONDS ")",
		  OPTION_TEXT(&screen.seconds_option) },
		{ "icon", 0, "NAME", "such as check, cross, warning, info or bell",
		  OPTION_TEXT(&notice.icon) },
		{ "invert", 'i', NULL, "dark on lit", OPTION_FLAG(&invert) },
		{}
	};

	options_add(specs);
	text_add_options(&options);
	screen_add_options(&screen);
	words = options_parse(argv, "[--] [TEXT]...", 0, G_MAXINT);
	if (notice.icon)
		check_icon(notice.icon);
	screen_open(&screen);

	text = text_load(&options, words);
	notice.lines = page_split(text, MAX_LINES);
	if (!*notice.lines && !notice.icon)
		die("the message is empty");
	bitmap = make_picture(&notice, &options, screen.region.width, screen.region.height);
	if (invert)
		bitmap_invert(bitmap);
	screen_show(&screen, bitmap);
	screen_wait_out(&screen);
	g_strfreev(notice.lines);
	return EXIT_SUCCESS;
}
