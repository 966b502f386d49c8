// SPDX-License-Identifier: GPL-2.0-only
/* oledctl text: a whole text at once, or a stream as it comes. */
#include <unistd.h>

#include "draw/commands.h"
#include "draw/text_fonts.h"
#include "graphics/screen/screen.h"
#include "graphics/text/layout.h"
#include "graphics/text/text.h"
#include "lib/charset.h"
#include "lib/files.h"
#include "lib/options.h"
#include "lib/report.h"
#include "lib/waiting.h"

struct view {
	struct screen screen;
	struct layout layout;
	struct page page;
	struct text_fonts choice;
	int reported;	/* enum overflow */
	bool invert;
};

/*
 * How long text waits for the rest of its page. A half-drawn page flickers, so
 * wait the longest where a form feed will tell that the page is whole.
 */
static const int flush_delay_ms[] = {
	[PAGING_NONE] = 30,
	[PAGING_BEFORE] = 250,
	[PAGING_AFTER] = 5000,
};

/* How many rows one of the fonts gives. */
static int rows_of(const struct view *view, int font)
{
	struct layout layout = view->layout;

	layout.font = view->choice.fonts[font];
	return layout_rows(&layout, view->screen.region.height);
}

/* Take the first of so many fonts that shows everything, or else the last. */
static int choose_font(const struct view *view, struct layout *layout, char **lines, int count)
{
	const struct rect *region = &view->screen.region;
	int overflow = -1;

	for (int i = 0; i < count && overflow; i++) {
		layout->font = view->choice.fonts[i];
		overflow = layout_overflow(layout, lines, region->width, region->height);
	}
	return overflow;
}

static void report_overflow(struct view *view, int overflow)
{
	bool smallest = font_size(view->choice.fonts[view->choice.count - 1]) <= 8;

	if (overflow & ~view->reported & OVERFLOW_BOTTOM)
		note("the text has more lines than the %d that fit%s", view->page.max_lines,
		     smallest ? "" : "; try a smaller --size");
	if (overflow & ~view->reported & OVERFLOW_SIDE && view->layout.wrap == WRAP_NONE)
		note("a line is wider than %d pixels, and --wrap none cuts it",
		     view->screen.region.width);
	view->reported |= overflow;
}

static void show(struct view *view, const struct sheet *sheet)
{
	const struct rect *region = &view->screen.region;
	g_autofree struct bitmap *bitmap = bitmap_new(region->width, region->height, DARK);
	char **lines = page_lines(&view->page, sheet);
	bool scrolls = page_is_log(&view->page);
	struct layout layout = view->layout;
	int overflow;

	if (sheet->addressing == ADDRESSING_ROWS)
		layout.wrap = WRAP_NONE;
	overflow = choose_font(view, &layout, lines, scrolls ? 1 : view->choice.count);
	/* What follows "clear" may turn out to be a log. */
	if (view->page.live && sheet->addressing == ADDRESSING_HOME &&
	    (sheet->scrolled || overflow & OVERFLOW_BOTTOM)) {
		layout.font = view->choice.fonts[0];
		scrolls = true;
	}
	layout_draw(&layout, lines, scrolls, bitmap);
	if (view->invert)
		bitmap_invert(bitmap);
	screen_show(&view->screen, bitmap);
	report_overflow(view, scrolls ? overflow & OVERFLOW_SIDE : overflow);
	text_fonts_check(&view->choice, layout.font, lines);
	g_strfreev(lines);
}

static void show_whole(struct view *view, const struct text_options *options, char **words)
{
	g_autofree char *text = text_load(options, words);

	/* Without line feeds, carriage returns are the line ends of an old Mac. */
	view->page.return_restarts = strchr(text, '\n');
	page_add(&view->page, text);
	show(view, page_last_sheet(&view->page));
}

static void follow(struct view *view, const struct text_options *options)
{
	const char *file = options->file ?: "-";
	struct charset charset = { input_name(file), options->encoding, .lenient = true };
	struct page *page = &view->page;
	int fd = input_open(file);
	gint64 deadline = 0;	/* for text that is not shown yet, or 0 */
	char chunk[16384];
	size_t got = 1;

	while (got) {
		unsigned int pages_ended = page->pages_ended;
		g_autofree char *text = NULL;

		if (deadline && !wait_for_input(fd, deadline)) {
			show(view, &page->sheet);
			deadline = 0;
		}
		got = input_read(fd, file, chunk, sizeof(chunk));
		text = charset_decode(&charset, chunk, got, !got);
		page_add(page, text);
		if (page->pages_ended != pages_ended) {
			/* Where the mark leads, its page was shown unless that is overdue. */
			if (page->paging == PAGING_AFTER || deadline)
				show(view, &page->finished);
			deadline = 0;
		}
		if (*text && !deadline && (page_is_begun(page) || page->paging == PAGING_BEFORE))
			deadline = now_ms() + flush_delay_ms[page->paging];
	}
	show(view, page_last_sheet(page));
	charset_close(&charset);
	close(fd);
}

int cmd_text(char **argv)
{
	struct text_options text = {};
	struct view view = {};
	bool following = false;
	int tab_width = DEFAULT_TAB_WIDTH;
	char **words;
	const struct option_spec specs[] = {
		{ "follow", 'F', NULL, "show input as it comes; a form feed begins a new page",
		  OPTION_FLAG(&following) },
		{ "align", 'a', "left|center|right", "where each line goes (left)",
		  OPTION_CHOICE(&view.layout.align) },
		{ "valign", 0, "top|middle|bottom", "where the lines go together (top)",
		  OPTION_CHOICE(&view.layout.valign) },
		{ "wrap", 'w', "word|char|none", "where a long line breaks (word)",
		  OPTION_CHOICE(&view.layout.wrap) },
		{ "spacing", 0, "PIXELS", "room between lines (0)",
		  OPTION_NUMBER(&view.layout.spacing, 1 - FONT_MIN_SIZE, FONT_MAX_SIZE) },
		{ "tabs", 0, "COLUMNS", "the distance of tab stops (8)",
		  OPTION_NUMBER(&tab_width, 1, 64) },
		{ "invert", 'i', NULL, "dark text on a lit region", OPTION_FLAG(&view.invert) },
		{}
	};

	text_add_options(&text);
	options_add(specs);
	screen_add_options(&view.screen);
	words = options_parse(argv, "[--] [TEXT]...", 0, G_MAXINT);
	if (following && *words)
		die_usage("--follow reads standard input or --file, not '%s'", *words);
	screen_open(&view.screen);

	text_fonts_open(&view.choice, &text, view.screen.region.height);
	page_init(&view.page, rows_of(&view, view.choice.count - 1), tab_width, following);
	view.page.font = view.choice.fonts[0];
	view.page.log_lines = rows_of(&view, 0);
	if (following)
		follow(&view, &text);
	else
		show_whole(&view, &text, words);
	page_free(&view.page);
	text_fonts_close(&view.choice);
	return EXIT_SUCCESS;
}
