// SPDX-License-Identifier: GPL-2.0-only
/* oledctl text: a whole text at once, or a stream as it comes. */
#include <poll.h>
#include <unistd.h>

#include "commands/commands.h"
#include "panel/screen.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"
#include "text/charset.h"
#include "text/layout.h"
#include "text/text.h"

struct view {
	struct screen screen;
	struct layout layout;
	struct page page;
	bool invert;
};

/*
 * How long text waits for the rest of its page. A half-drawn page flickers, so
 * wait the longest where a form feed will tell that the page is whole.
 */
static const int patience_ms[] = {
	[PAGING_NONE] = 30,
	[PAGING_BEFORE] = 250,
	[PAGING_AFTER] = 5000,
};

/* Return whether all of the page fitted. */
static bool show(struct view *view, bool finished)
{
	const struct rect *region = &view->screen.region;
	g_autofree struct bitmap *bitmap = bitmap_new(region->width, region->height, DARK);
	bool scrolls = view->page.live && view->page.paging == PAGING_NONE;
	char **lines = page_lines(&view->page, finished);
	bool fits = layout_draw(&view->layout, lines, scrolls, bitmap);

	if (view->invert)
		bitmap_invert(bitmap);
	screen_show(&view->screen, bitmap);
	g_strfreev(lines);
	return fits;
}

static bool show_last_page(struct view *view)
{
	return show(view, view->page.finished && !page_is_begun(&view->page));
}

static void show_whole(struct view *view, const struct text_options *options, char **words)
{
	g_autofree char *text = text_load(options, words);

	page_add(&view->page, text);
	if (!show_last_page(view))
		note("the text has more lines than the %d that fit; try a smaller --size",
		     layout_rows(&view->layout, view->screen.region.height));
}

static gint64 now_ms(void)
{
	return g_get_monotonic_time() / 1000;
}

/* Return whether input came before the deadline. */
static bool wait_for_input(int fd, gint64 deadline)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };
	gint64 left = deadline - now_ms();

	return left > 0 && poll(&input, 1, left);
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
		g_autofree char *text = NULL;

		if (deadline && !wait_for_input(fd, deadline)) {
			show(view, false);
			deadline = 0;
		}
		got = input_read(fd, file, chunk, sizeof(chunk));
		text = charset_decode(&charset, chunk, got, !got);
		page_add(page, text);
		if (strchr(text, '\f')) {
			/* Where the form feed leads, its page was shown unless that is overdue. */
			if (page->paging == PAGING_AFTER || deadline)
				show(view, true);
			deadline = 0;
		}
		if (*text && !deadline && (page_is_begun(page) || page->paging == PAGING_BEFORE))
			deadline = now_ms() + patience_ms[page->paging];
	}
	show_last_page(view);
	charset_close(&charset);
	close(fd);
}

int cmd_text(char **argv)
{
	struct text_options text = {};
	struct view view = {};
	bool following = false;
	int tab_width = 8, height;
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
	words = options_parse(argv, "[TEXT]...", 0, G_MAXINT);
	if (following && *words)
		die_usage("--follow reads standard input or --file, not '%s'", *words);
	screen_open(&view.screen);

	height = view.screen.region.height;
	if (!text.size)
		text.size = height >= DEFAULT_FONT_SIZE ? DEFAULT_FONT_SIZE : height >= 12 ? 12 : 8;
	view.layout.font = font_open(text.font, text.size);
	page_init(&view.page, layout_rows(&view.layout, height), tab_width, following);
	if (following)
		follow(&view, &text);
	else
		show_whole(&view, &text, words);
	page_free(&view.page);
	font_close(view.layout.font);
	return EXIT_SUCCESS;
}
