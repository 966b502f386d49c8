// SPDX-License-Identifier: GPL-2.0-only
/* Screens take turns. All warnings come before each screen of a page, and a new one at once. */
#include "lib/waiting.h"
#include "status/screen/arrange.h"
#include "status/screen/fields.h"
#include "status/screen/banner.h"
#include "status/screen/carousel.h"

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

void carousel_take_warnings(struct carousel *carousel, GArray *warnings)
{
	if (carousel->warning)
		carousel->warning = find_warning(warnings,
						 warning_at(carousel->warnings, carousel->warning));
	for (unsigned int place = 1; place <= warnings->len; place++) {
		if (!find_warning(carousel->warnings, warning_at(warnings, place))) {
			carousel->warning = place;
			carousel->negative = false;
			carousel->turned_ms = now_ms();
			break;
		}
	}
	carousel_free(carousel);
	carousel->warnings = warnings;
}

static void turn_back(struct carousel *carousel, const struct scene *scene, struct bitmap *scratch)
{
	unsigned int pages = scene->settings->pages->len;

	carousel->part--;
	for (unsigned int tried = 0; carousel->part < 0 && tried < pages; tried++) {
		carousel->page = (carousel->page + pages - 1) % pages;
		carousel->part = draw_page(scene, carousel->page, NO_PART, scratch) - 1;
	}
	carousel->part = MAX(0, carousel->part);
}

/* For a key. It leads through the warnings, and then stays with the pages. */
void carousel_step(struct carousel *carousel, const struct scene *scene, int direction,
		   struct bitmap *scratch)
{
	carousel->turned_ms = now_ms();
	if (carousel->warning)
		carousel->warning = (carousel->warning + direction) % (carousel->warnings->len + 1);
	else if (direction > 0)
		carousel->part++;
	else
		turn_back(carousel, scene, scratch);
}

static void turn_by_time(struct carousel *carousel, const struct scene *scene)
{
	const struct status_page *page = scene->settings->pages->pdata[carousel->page];
	int seconds = carousel->warning ? WARNING_SECONDS : page->seconds;
	gint64 now = now_ms();

	carousel->turned_ms = carousel->turned_ms ?: now;
	if (now + EARLY_MS - carousel->turned_ms < seconds * 1000)
		return;
	carousel->turned_ms = now;
	carousel->part += !carousel->warning;
	carousel->warning = (carousel->warning + 1) % (carousel->warnings->len + 1);
	carousel->negative = scene->asleep && (carousel->negative ^ !carousel->warning);
}

/* Pages that have nothing to show now are passed over. */
static void draw_pages(struct carousel *carousel, const struct scene *scene, struct bitmap *bitmap)
{
	unsigned int pages = scene->settings->pages->len;

	for (unsigned int tried = 0; tried <= pages; tried++) {
		if (carousel->part < draw_page(scene, carousel->page, carousel->part, bitmap))
			return;
		carousel->page = (carousel->page + 1) % pages;
		carousel->part = 0;
	}
}

/* Afterwards carousel->warning tells whether it was a warning. */
void carousel_draw(struct carousel *carousel, const struct scene *scene, struct bitmap *bitmap)
{
	const struct warning *warning;
	int seconds;

	turn_by_time(carousel, scene);
	if (scene->asleep && !carousel->warning)
		carousel->warning = MIN(1, carousel->warnings->len);
	if (carousel->warning) {
		warning = warning_at(carousel->warnings, carousel->warning);
		banner_draw(bitmap, "warning", warning->title, warning->subject, warning->figure);
	} else if (!scene->asleep && scene->only_screen) {
		scene_draw_numbered(scene, scene->only_screen, bitmap, &seconds);
	} else if (!scene->asleep) {
		draw_pages(carousel, scene, bitmap);
	}
}

/* The first page is next, and what shows now gets its full time. */
void carousel_restart(struct carousel *carousel)
{
	carousel->page = 0;
	carousel->part = 0;
	carousel->negative = false;
	carousel->turned_ms = 0;
}

void carousel_free(struct carousel *carousel)
{
	g_clear_pointer(&carousel->warnings, g_array_unref);
}
