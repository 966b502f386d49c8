// SPDX-License-Identifier: GPL-2.0-only
/* Screens take turns. All warnings come before each screen of a page, and a new one at once. */
#include "lib/waiting.h"
#include "status/screen/arrange.h"
#include "status/screen/fields.h"
#include "status/screen/poster.h"
#include "status/screen/turns.h"

#define NO_PART (-1)

/* Return how many screens the page has now. */
static int draw_page(const struct scene *scene, unsigned int index, int part, struct bitmap *bitmap)
{
	const struct status_page *page = scene->settings->pages->pdata[index];
	g_autoptr(GArray) cells = NULL;

	if (page->at_night != scene->night)
		return 0;
	cells = fields_to_cells(page->fields, scene->settings, scene->readings);
	return arrange(cells, page->size, bitmap, part);
}

/* Draw the screen of that number, from 1, and tell how long it stays. Return how many there are. */
int scene_draw_numbered(const struct scene *scene, int number, struct bitmap *bitmap, int *seconds)
{
	int passed = 0;

	for (unsigned int i = 0; i < scene->settings->pages->len; i++) {
		const struct status_page *page = scene->settings->pages->pdata[i];

		if (passed < number)
			*seconds = page->seconds;
		passed += draw_page(scene, i, number - 1 - passed, bitmap);
	}
	return passed;
}

/* Return its place, from 1, or 0. */
static unsigned int find_warning(const GArray *warnings, const struct warning *wanted)
{
	for (unsigned int i = 0; warnings && i < warnings->len; i++)
		if (warning_is_same(&g_array_index(warnings, struct warning, i), wanted))
			return i + 1;
	return 0;
}

static const struct warning *warning_at(const GArray *warnings, unsigned int place)
{
	return &g_array_index(warnings, struct warning, place - 1);
}

void turns_take_warnings(struct turns *turns, GArray *warnings)
{
	if (turns->warning)
		turns->warning = find_warning(warnings,
					      warning_at(turns->warnings, turns->warning));
	for (unsigned int place = 1; place <= warnings->len; place++) {
		if (!find_warning(turns->warnings, warning_at(warnings, place))) {
			turns->warning = place;
			turns->negative = false;
			turns->turned_ms = now_ms();
			break;
		}
	}
	turns_free(turns);
	turns->warnings = warnings;
}

static void turn_back(struct turns *turns, const struct scene *scene, struct bitmap *scratch)
{
	unsigned int pages = scene->settings->pages->len;

	turns->part--;
	for (unsigned int tried = 0; turns->part < 0 && tried < pages; tried++) {
		turns->page = (turns->page + pages - 1) % pages;
		turns->part = draw_page(scene, turns->page, NO_PART, scratch) - 1;
	}
	turns->part = MAX(0, turns->part);
}

/* For a key. It leads through the warnings, and then stays with the pages. */
void turns_step(struct turns *turns, const struct scene *scene, int direction,
		struct bitmap *scratch)
{
	turns->turned_ms = now_ms();
	if (turns->warning)
		turns->warning = (turns->warning + direction) % (turns->warnings->len + 1);
	else if (direction > 0)
		turns->part++;
	else
		turn_back(turns, scene, scratch);
}

static void turn_by_time(struct turns *turns, const struct scene *scene)
{
	const struct status_page *page = scene->settings->pages->pdata[turns->page];
	int seconds = turns->warning ? WARNING_SECONDS : page->seconds;
	gint64 now = now_ms();

	turns->turned_ms = turns->turned_ms ?: now;
	if (now + EARLY_MS - turns->turned_ms < seconds * 1000)
		return;
	turns->turned_ms = now;
	turns->part += !turns->warning;
	turns->warning = (turns->warning + 1) % (turns->warnings->len + 1);
	turns->negative = scene->asleep && (turns->negative ^ !turns->warning);
}

/* Pages that have nothing to show now are passed over. */
static void draw_pages(struct turns *turns, const struct scene *scene, struct bitmap *bitmap)
{
	unsigned int pages = scene->settings->pages->len;

	for (unsigned int tried = 0; tried <= pages; tried++) {
		if (turns->part < draw_page(scene, turns->page, turns->part, bitmap))
			return;
		turns->page = (turns->page + 1) % pages;
		turns->part = 0;
	}
}

/* Afterwards turns->warning tells whether it was a warning. */
void turns_draw(struct turns *turns, const struct scene *scene, struct bitmap *bitmap)
{
	const struct warning *warning;
	int seconds;

	turn_by_time(turns, scene);
	if (scene->asleep && !turns->warning)
		turns->warning = MIN(1, turns->warnings->len);
	if (turns->warning) {
		warning = warning_at(turns->warnings, turns->warning);
		poster_draw(bitmap, "warning", warning->title, warning->subject, warning->figure);
	} else if (!scene->asleep && scene->only_screen) {
		scene_draw_numbered(scene, scene->only_screen, bitmap, &seconds);
	} else if (!scene->asleep) {
		draw_pages(turns, scene, bitmap);
	}
}

/* The first page is next, and what shows now gets its full time. */
void turns_restart(struct turns *turns)
{
	turns->page = 0;
	turns->part = 0;
	turns->negative = false;
	turns->turned_ms = 0;
}

void turns_free(struct turns *turns)
{
	g_clear_pointer(&turns->warnings, g_array_unref);
}
