// SPDX-License-Identifier: GPL-2.0-only
/* Screens take turns. All warnings come before each screen of a page, and a new one at once. */
#include "lib/waiting.h"
#include "status/screen/arrange.h"
#include "status/screen/fields.h"
#include "status/screen/banner.h"
#include "status/screen/carousel.h"

#define NO_PART		(-1)
#define NEW_MS		60000

/* Return how many screens the page has now. */
static int draw_page(const struct scene *scene, unsigned int index, int part, struct bitmap *bitmap)
{
	const struct status_page *page = scene->settings->pages->pdata[index];
	g_autoptr(GArray) cells = NULL;

	if (page->at_night != scene->night)
		return 0;
	cells = fields_to_cells(page->fields, scene->settings, scene->readings);
	return arrange(cells, page->size, scene->marked, bitmap, part);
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

static struct warning *warning_at(const GArray *warnings, unsigned int place)
{
	return &g_array_index(warnings, struct warning, place - 1);
}

/* Those that were there before keep their history, and the first new one shows at once. */
void carousel_take_warnings(struct carousel *carousel, GArray *warnings)
{
	GArray *before = carousel->warnings;

	if (carousel->warning)
		carousel->warning = find_warning(warnings, warning_at(before, carousel->warning));
	for (unsigned int place = warnings->len; place; place--) {
		struct warning *warning = warning_at(warnings, place);
		unsigned int known = find_warning(before, warning);

		if (known) {
			warning->since_ms = warning_at(before, known)->since_ms;
			warning->shown = warning_at(before, known)->shown;
			warning->acknowledged = warning_at(before, known)->acknowledged;
		} else {
			warning->since_ms = now_ms();
			carousel->warning = place;
			carousel->turned_ms = now_ms();
		}
	}
	carousel_free(carousel);
	carousel->warnings = warnings;
}

bool carousel_has_new_warning(const struct carousel *carousel)
{
	const GArray *warnings = carousel->warnings;

	for (unsigned int place = 1; warnings && place <= warnings->len; place++)
		if (now_ms() - warning_at(warnings, place)->since_ms < NEW_MS)
			return true;
	return false;
}

/* Reduce the warnings that have been shown to a mark. Return whether any was not one yet. */
bool carousel_acknowledge(struct carousel *carousel)
{
	bool any = false;

	for (unsigned int place = 1; place <= carousel->warnings->len; place++) {
		struct warning *warning = warning_at(carousel->warnings, place);

		any |= warning->shown && !warning->acknowledged;
		warning->acknowledged = warning->shown;
	}
	return any;
}

/* Return the place of the next that takes its turn, or 0 when the pages are next. */
static unsigned int next_warning(const struct carousel *carousel)
{
	for (unsigned int place = carousel->warning + 1; place <= carousel->warnings->len; place++)
		if (!warning_at(carousel->warnings, place)->acknowledged)
			return place;
	return 0;
}

/* Pages that have nothing to show now are passed over. Return whether they began anew. */
static bool draw_pages(struct carousel *carousel, const struct scene *scene, struct bitmap *bitmap)
{
	unsigned int pages = scene->settings->pages->len;
	bool wrapped = false;

	for (unsigned int tried = 0; tried <= pages; tried++) {
		if (carousel->part < draw_page(scene, carousel->page, carousel->part, bitmap))
			break;
		carousel->page = (carousel->page + 1) % pages;
		carousel->part = 0;
		wrapped |= !carousel->page;
	}
	return wrapped;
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

/* For a key. With to_warnings they follow the last page, so that a mark can be read. */
void carousel_step(struct carousel *carousel, const struct scene *scene, int direction,
		   bool to_warnings, struct bitmap *scratch)
{
	unsigned int count = carousel->warnings->len;

	carousel->turned_ms = now_ms();
	if (carousel->warning && to_warnings) {
		carousel->warning = (carousel->warning + direction) % (count + 1);
	} else if (carousel->warning) {
		carousel->warning = next_warning(carousel);
	} else if (direction < 0) {
		turn_back(carousel, scene, scratch);
	} else {
		carousel->part++;
		if (draw_pages(carousel, scene, scratch) && to_warnings)
			carousel->warning = MIN(1, count);
	}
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
	carousel->warning = next_warning(carousel);
}

/* Afterwards carousel->warning tells whether it was a warning. */
void carousel_draw(struct carousel *carousel, struct scene *scene, struct bitmap *bitmap)
{
	struct warning *warning;
	int seconds;

	turn_by_time(carousel, scene);
	if (scene->quiet)
		carousel->warning = 0;
	scene->marked = scene->quiet && carousel->warnings->len;
	for (unsigned int place = 1; place <= carousel->warnings->len; place++)
		scene->marked |= warning_at(carousel->warnings, place)->acknowledged;

	if (carousel->warning) {
		warning = warning_at(carousel->warnings, carousel->warning);
		warning->shown = true;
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
	carousel->turned_ms = 0;
}

void carousel_free(struct carousel *carousel)
{
	g_clear_pointer(&carousel->warnings, g_array_unref);
}
