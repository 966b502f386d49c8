// SPDX-License-Identifier: GPL-2.0-only
/* oledctl notify: a text and an icon in a frame, for a while, over whatever is there. */
#include "draw/commands.h"
#include "draw/text_fonts.h"
#include "graphics/canvas/icons.h"
#include "graphics/canvas/shapes.h"
#include "graphics/screen/screen.h"
#include "graphics/text/layout.h"
#include "lib/line_reader.h"
#include "lib/options.h"
#include "lib/report.h"

#define DEFAULT_SECONDS	"5"
#define MAX_LINES	256
#define FRAMED_FROM	48	/* pixels a side; a smaller region has none to spare */
#define FRAME_RADIUS	4
#define MARGIN		3	/* the frame and the room inside it */
#define GAP		4	/* between icon and text */
#define LEAST_MS	1000	/* that a line of a pipe shows before the next */
#define MAX_BACKLOG	10

/* The ways to place an icon, the best first. */
static const struct place {
	int factor;
	bool above;
} places[] = { { 3, true }, { 2, true }, { 2, false }, { 1, true }, { 1, false } };

struct notice {
	const char *icon;	/* or NULL */
	bool invert;
	struct text_fonts fonts;

	char **lines;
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

static bool arrange_best(struct notice *notice, bool whole_words)
{
	for (int font = 0; font < notice->fonts.count; font++)
		for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
			if (arrange(notice, notice->fonts.fonts[font], places[i]) &&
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

static struct bitmap *make_picture(struct notice *notice, int width, int height)
{
	struct bitmap *bitmap = bitmap_new(width, height, DARK);
	int margin = MIN(width, height) >= FRAMED_FROM ? MARGIN : 0;

	notice->room = (struct rect){ margin, margin, width - 2 * margin, height - 2 * margin };
	if (!arrange_best(notice, true) && !arrange_best(notice, false)) {
		/* The frame gives way before any text does. */
		margin = 0;
		notice->room = (struct rect){ 0, 0, width, height };
		if (!arrange_best(notice, false))
			note("the message is too long, so only its beginning shows");
	}
	if (margin)
		draw_box((struct pen){ bitmap }, (struct rect){ 0, 0, width, height }, FRAME_RADIUS,
			 false);
	draw_notice(notice, bitmap);
	text_fonts_check(&notice->fonts, notice->layout.font, notice->lines);
	if (notice->invert)
		bitmap_invert(bitmap);
	return bitmap;
}

/* Return false if there is nothing to show. */
static bool show(struct notice *notice, struct screen *screen, const char *text)
{
	g_auto(GStrv) lines = page_split_for(notice->fonts.fonts[0], text, MAX_LINES);
	g_autofree struct bitmap *bitmap = NULL;

	if (!*lines && !notice->icon)
		return false;
	notice->lines = lines;
	bitmap = make_picture(notice, screen->region.width, screen->region.height);
	screen_renew(screen);
	screen_show(screen, bitmap);
	return true;
}

static void queue_lines(struct reader *reader, GQueue *backlog)
{
	char *line;

	reader_fill(reader);
	while ((line = reader_take(reader))) {
		if (reader->fault)
			note_at_line(reader->charset.source, reader->number, reader->fault);
		if (*g_strchomp(line))
			g_queue_push_tail(backlog, line);
		else
			g_free(line);
	}
}

/* Old news would otherwise hold up the new for ever. */
static void trim_backlog(GQueue *backlog)
{
	static bool warned;

	if (backlog->length > MAX_BACKLOG && !warned)
		note("lines come faster than they can be read, so the oldest are skipped");
	warned |= backlog->length > MAX_BACKLOG;
	while (backlog->length > MAX_BACKLOG)
		g_free(g_queue_pop_head(backlog));
}

static void follow(struct notice *notice, struct screen *screen, const struct text_options *options)
{
	int least_ms = screen->kind == SCREEN_PNG ? 0 : MIN(LEAST_MS, screen->message_ms);
	GQueue backlog = G_QUEUE_INIT;
	struct reader reader;
	gint64 next_ms = 0;

	reader_open(&reader, options->file ?: "-", options->encoding);
	while (!reader.ended || backlog.length) {
		if (backlog.length && screen_now(screen) >= next_ms) {
			g_autofree char *line = g_queue_pop_head(&backlog);

			show(notice, screen, line);
			next_ms = screen_now(screen) + least_ms;
		} else if (screen_wait(screen, reader.ended ? -1 : reader.fd,
				       backlog.length ? next_ms : NO_DEADLINE)) {
			queue_lines(&reader, &backlog);
			if (least_ms)
				trim_backlog(&backlog);
		}
	}
	reader_close(&reader);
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
	struct text_options options = {};
	g_autofree char *text = NULL;
	bool following = false;
	char **words;
	const struct option_spec specs[] = {
		{ "seconds", 0, "N", "how long it shows (" DEFAULT_SECONDS ")",
		  OPTION_TEXT(&screen.seconds_option) },
		{ "icon", 0, "NAME", "such as check, cross, warning, info or bell",
		  OPTION_TEXT(&notice.icon) },
		{ "invert", 'i', NULL, "dark on lit", OPTION_FLAG(&notice.invert) },
		{ "follow", 'F', NULL, "show each line of a pipe as it comes",
		  OPTION_FLAG(&following) },
		{}
	};

	options_add(specs);
	text_add_options(&options);
	screen_add_options(&screen);
	words = options_parse(argv, "[--] [TEXT]...", 0, G_MAXINT);
	if (notice.icon)
		check_icon(notice.icon);
	if (following && *words)
		die_usage("--follow takes its lines from a pipe or --file, not from arguments");
	screen_open(&screen);

	text = following ? NULL : text_load(&options, words);
	text_fonts_open(&notice.fonts, &options, screen.region.height);
	if (following)
		follow(&notice, &screen, &options);
	else if (!show(&notice, &screen, text))
		die("the message is empty");
	screen_wait_out(&screen);
	text_fonts_close(&notice.fonts);
	return EXIT_SUCCESS;
}
