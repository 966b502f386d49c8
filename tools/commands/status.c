// SPDX-License-Identifier: GPL-2.0-only
/* oledctl status: the machine's state, page after page, until the program is ended. */
#include <signal.h>

#include "commands/commands.h"
#include "panel/screen.h"
#include "status/arrange.h"
#include "status/fields.h"
#include "support/options.h"
#include "support/report.h"
#include "support/waiting.h"

#define FIRST_SAMPLE_MS	200	/* a load and a rate need two readings */
#define FIRST_OUTPUT_MS	2000	/* how long a single picture waits for the user's commands */
#define HOUR_MS		3600000

/* Against burn-in the picture takes one step of this round each minute. */
static const struct {
	int x, y;
} orbit[] = { { 0, 0 }, { 1, 0 }, { 2, 0 }, { 2, 1 }, { 1, 1 }, { 0, 1 } };

#define ORBIT_WIDTH	2
#define ORBIT_HEIGHT	1

struct status {
	struct screen screen;
	struct settings settings;
	struct readings readings;
	unsigned int page;
	int part;		/* which of the page's screens */
	gint64 turned_ms;
	int only_screen;	/* from 1, or 0 for each in turn */
	bool invert;
	sigset_t endings;
};

/* Return how many screens the page has now. */
static int draw_page(const struct status *status, unsigned int index, int part, bool night,
		     struct bitmap *bitmap)
{
	const struct status_page *page = status->settings.pages->pdata[index];
	GArray *cells;
	int screens;

	if (page->at_night != night)
		return 0;
	cells = fields_to_cells(page->fields, &status->settings, &status->readings);
	screens = arrange(cells, page->size, bitmap, part);
	g_array_unref(cells);
	return screens;
}

static void draw_only_screen(const struct status *status, bool night, struct bitmap *bitmap)
{
	int passed = 0;

	for (unsigned int i = 0; i < status->settings.pages->len; i++)
		passed += draw_page(status, i, status->only_screen - 1 - passed, night, bitmap);
	if (passed < status->only_screen && !night && status->screen.output)
		die("--screen cannot be %d: at this size there are %d",
		    status->only_screen, passed);
}

/* Pages that have nothing to show now are passed over. */
static void draw_in_turn(struct status *status, bool night, struct bitmap *bitmap)
{
	const GPtrArray *pages = status->settings.pages;
	const struct status_page *page = pages->pdata[status->page];
	gint64 now = now_ms();

	if (status->turned_ms && now + EARLY_MS - status->turned_ms >= page->seconds * 1000) {
		status->part++;
		status->turned_ms = now;
	}
	status->turned_ms = status->turned_ms ?: now;
	for (unsigned int tried = 0; tried <= pages->len; tried++) {
		if (status->part < draw_page(status, status->page, status->part, night, bitmap))
			return;
		status->page = (status->page + 1) % pages->len;
		status->part = 0;
	}
}

static void show(struct status *status)
{
	const struct rect *region = &status->screen.region;
	int minute = status->readings.time.tm_hour * 60 + status->readings.time.tm_min;
	bool night = settings_is_night(&status->settings, minute);
	/* A low panel has no row to spare. */
	int across = status->settings.shift && region->width > ORBIT_WIDTH;
	int down = status->settings.shift && region->height > 32;
	int step = minute % G_N_ELEMENTS(orbit);
	g_autofree struct bitmap *frame = bitmap_new(region->width, region->height, DARK);
	g_autofree struct bitmap *page = bitmap_new(region->width - across * ORBIT_WIDTH,
						    region->height - down * ORBIT_HEIGHT, DARK);

	if (status->only_screen)
		draw_only_screen(status, night, page);
	else
		draw_in_turn(status, night, page);
	bitmap_paste(frame, page, across * orbit[step].x, down * orbit[step].y);
	if (status->invert && !night)
		bitmap_invert(frame);
	screen_show(&status->screen, frame);
}

/* Return whether all have given a result. */
static bool advance_jobs(struct status *status)
{
	bool answered = true;

	for (unsigned int i = 0; i < status->settings.jobs->len; i++) {
		struct job *job = status->settings.jobs->pdata[i];

		job_advance(job);
		answered &= !!job->result;
	}
	return answered;
}

/* Return false if the program is told to end. */
static bool rest(const struct status *status, gint64 microseconds)
{
	const struct timespec time = {
		microseconds / G_USEC_PER_SEC, microseconds % G_USEC_PER_SEC * 1000
	};

	return sigtimedwait(&status->endings, NULL, &time) < 0;
}

static bool warm_up(struct status *status, bool single)
{
	gint64 deadline = now_ms() + (single ? FIRST_OUTPUT_MS : 0);

	readings_update(&status->readings, &status->settings);
	advance_jobs(status);
	do {
		if (!rest(status, FIRST_SAMPLE_MS * 1000))
			return false;
	} while (!advance_jobs(status) && now_ms() < deadline);
	return true;
}

/* Updates fall on whole seconds of the clock that they show. Return false if told to end. */
static bool run(struct status *status, int count, gint64 interval)
{
	if (!warm_up(status, count == 1))
		return false;
	for (;;) {
		readings_update(&status->readings, &status->settings);
		advance_jobs(status);
		show(status);
		if (count && !--count)
			return true;
		if (!rest(status, interval ? interval - g_get_real_time() % interval : 0))
			return false;
	}
}

/* A picture that no longer changes would mislead, and burn in. */
static void darken(struct screen *screen)
{
	g_autofree struct bitmap *dark = bitmap_new(screen->region.width, screen->region.height,
						    DARK);

	if (screen->claimed)
		screen_show(screen, dark);
}

/* One that is ignored, as under nohup, stays so. */
static void block_endings(sigset_t *endings)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
	struct sigaction action;

	sigemptyset(endings);
	for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
		if (!sigaction(signals[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(endings, signals[i]);
	sigprocmask(SIG_BLOCK, endings, NULL);
}

int cmd_status(char **argv)
{
	const char *path = NULL, *encoding = NULL;
	int count = -1, interval_ms = 1000;
	struct status status = {};
	const struct option_spec specs[] = {
		{ "config", 'c', "FILE", "what to show (" SETTINGS_PATH ")", OPTION_TEXT(&path) },
		{ "encoding", 'e', "NAME", "its character set, such as GBK or Latin-1",
		  OPTION_TEXT(&encoding) },
		{ "screen", 0, "N", "only that screen, from 1, and not each in turn",
		  OPTION_NUMBER(&status.only_screen, 1, G_MAXINT16) },
		{ "interval", 0, "MS", "the time between updates (1000)",
		  OPTION_NUMBER(&interval_ms, 0, HOUR_MS) },
		{ "count", 'n', "N", "end after N updates; 0 is never (0, or 1 with --output)",
		  OPTION_NUMBER(&count, 0, G_MAXINT) },
		{ "invert", 'i', NULL, "dark on lit", OPTION_FLAG(&status.invert) },
		{}
	};

	options_add(specs);
	screen_add_options(&status.screen);
	options_parse(argv, "", 0, 0);
	screen_open(&status.screen);
	settings_load(&status.settings, path, encoding, status.screen.region.height);
	block_endings(&status.endings);
	if (!run(&status, count < 0 ? !!status.screen.output : count, (gint64)interval_ms * 1000))
		darken(&status.screen);
	settings_free(&status.settings);
	readings_free(&status.readings);
	return EXIT_SUCCESS;
}
