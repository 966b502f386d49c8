// SPDX-License-Identifier: GPL-2.0-only
/* The status screen by day, at night, asleep and at its end. */
#include <errno.h>

#include "lib/panel/override.h"
#include "lib/report.h"
#include "lib/waiting.h"
#include "status/commands/job.h"
#include "status/screen/banner.h"
#include "status/screen/display.h"

#define WAKE_SECONDS	30	/* after a key at night, unless sleep gives a time */
#define SHIFT_WIDTH	2
#define SHIFT_HEIGHT	1

/* Against burn-in the picture takes one step of this round each minute. */
static const struct {
	int x, y;
} shifts[] = { { 0, 0 }, { 1, 0 }, { 2, 0 }, { 2, 1 }, { 1, 1 }, { 0, 1 } };

static int minute_of(const struct display *display)
{
	return display->scene.readings->time.tm_hour * 60 + display->scene.readings->time.tm_min;
}

static bool has_night_page(const struct settings *settings)
{
	for (unsigned int i = 0; i < settings->pages->len; i++)
		if (((struct status_page *)settings->pages->pdata[i])->at_night)
			return true;
	return false;
}

/*
 * A new warning suspends night and sleep. Where they meet, the darker holds. Return the brightness
 * to dim to, or 0.
 */
static int choose_scene(struct display *display)
{
	const struct settings *settings = display->scene.settings;
	gint64 idle_ms = now_ms() + EARLY_MS - (display->pressed_ms ?: display->started_ms);
	bool idle = idle_ms >= (settings->sleep_seconds ?: WAKE_SECONDS) * 1000;
	bool may_rest = !carousel_has_new_warning(&display->carousel);
	bool night = may_rest && settings_is_night(settings, minute_of(display)) &&
		     (idle || !display->pressed_ms);
	bool sleep = may_rest && settings->sleep_seconds && idle;
	int night_dim = night ? settings->night_dim : 0;
	int sleep_dim = sleep ? settings->sleep_dim : 0;

	display->scene.night = night && has_night_page(settings);
	display->scene.asleep = (sleep && !sleep_dim) ||
				(night && !night_dim && !display->scene.night);
	display->scene.quiet = night || display->scene.asleep;
	display->resting = night || sleep;
	return night_dim && sleep_dim ? MIN(night_dim, sleep_dim) : night_dim ?: sleep_dim;
}

/* It is smaller than the region, to leave room for the shift. A low panel has no row to spare. */
static struct bitmap *new_sheet(const struct display *display)
{
	const struct rect *region = &display->screen.region;
	bool shift = display->scene.settings->shift;

	return bitmap_new(region->width - (shift && region->width > SHIFT_WIDTH) * SHIFT_WIDTH,
			  region->height - (shift && region->height > 32) * SHIFT_HEIGHT, DARK);
}

static void show_sheet(struct display *display, const struct bitmap *sheet, bool inverted)
{
	const struct rect *region = &display->screen.region;
	int step = minute_of(display) % G_N_ELEMENTS(shifts);

	g_free(display->frame);
	display->frame = bitmap_new(region->width, region->height, DARK);
	bitmap_paste(display->frame, sheet, MIN(shifts[step].x, region->width - sheet->width),
		     MIN(shifts[step].y, region->height - sheet->height));
	if (inverted)
		bitmap_invert(display->frame);
	screen_show(&display->screen, display->frame);
}

static bool is_inverted(const struct display *display)
{
	return display->invert && !display->scene.night && !display->scene.asleep;
}

/* In sleep it is off, and not merely black. A region's neighbours are not put to sleep with it. */
static void set_light(struct display *display, bool dark, int dim)
{
	struct screen *screen = &display->screen;

	if (!screen->fb.panel || screen->region.width < screen->width ||
	    screen->region.height < screen->height)
		return;
	if (!override_dim(&screen->fb, dim ?: -1) && !display->cannot_dim) {
		note("cannot dim %s: %s; that takes root", screen->fb.panel->name,
		     g_strerror(errno));
		display->cannot_dim = true;
	}
	override_blanking(&screen->fb, dark ? BLANKING_BLANKED : BLANKING_OWNERS);
}

void display_begin(struct display *display)
{
	display->started_ms = now_ms();
	carousel_restart(&display->carousel);
}

/* A picture of one screen is of that screen, whatever is wrong. */
static GArray *find_warnings(const struct display *display)
{
	GArray *warnings = warnings_find(display->scene.settings, display->scene.readings);

	if (display->scene.only_screen && display->screen.output)
		g_array_set_size(warnings, 0);
	return warnings;
}

static void check_only_screen(const struct display *display, struct bitmap *sheet)
{
	const struct scene *scene = &display->scene;
	int seconds, count;

	if (!scene->only_screen || !display->screen.output || scene->night || scene->asleep)
		return;
	count = scene_draw_numbered(scene, 0, sheet, &seconds);
	if (count < scene->only_screen)
		die("--screen cannot be %d: at this size there are %d", scene->only_screen, count);
}

/* Return whether the panel holds no picture but ours. */
static bool holds_our_frame(const struct display *display)
{
	const struct rect *region = &display->screen.region;
	g_autofree struct bitmap *glass = fbdev_capture(&display->screen.fb, 128);

	for (int y = 0; y < region->height; y++)
		if (memcmp(glass->pixels + (region->y + y) * glass->width + region->x,
			   display->frame->pixels + y * region->width, region->width))
			return false;
	return true;
}

void display_update(struct display *display)
{
	g_autofree struct bitmap *sheet = new_sheet(display);
	struct carousel *carousel = &display->carousel;
	bool was_dark = display->dark;
	int dim;

	carousel_take_warnings(carousel, find_warnings(display));
	dim = choose_scene(display);
	check_only_screen(display, sheet);
	carousel_draw(carousel, &display->scene, sheet);
	display->dark = display->scene.asleep;
	if (screen_follow(&display->screen) == FBDEV_GONE)
		return;
	/* The first picture would complain of a panel that is blanked. */
	if (!display->screen.claimed && !display->dark)
		set_light(display, false, dim);
	/* The frame is dark too, so that nothing old shows when the panel is lit again. */
	if (!(was_dark && display->dark && display->screen.fb.panel))
		show_sheet(display, sheet, is_inverted(display) && !carousel->warning);
	set_light(display, display->dark, dim);
}

/*
 * A key turns the page in that direction, or not at all for 0. Return false if it was spent on
 * waking the panel, which brings the first page, or on dismissing a warning.
 */
bool display_press(struct display *display, int direction)
{
	g_autofree struct bitmap *scratch = new_sheet(display);
	struct carousel *carousel = &display->carousel;
	bool spent = display->resting || carousel->warning, acknowledged;

	display->pressed_ms = now_ms();
	if (!carousel->warnings)
		return false;
	if (display->resting) {
		carousel_restart(carousel);
	} else {
		acknowledged = carousel_acknowledge(carousel);
		if (direction || carousel->warning)
			carousel_step(carousel, &display->scene, direction ?: 1, !acknowledged,
				      scratch);
	}
	display_update(display);
	return !spent;
}

/* For an animation: the warnings and then the screens, each for its time. */
void display_each_screen(struct display *display)
{
	g_autoptr(GArray) warnings = find_warnings(display);
	int seconds;

	choose_scene(display);
	for (unsigned int i = 0; i < warnings->len; i++) {
		const struct warning *warning = &g_array_index(warnings, struct warning, i);
		g_autofree struct bitmap *sheet = new_sheet(display);

		banner_draw(sheet, "warning", warning->title, warning->subject, warning->figure);
		show_sheet(display, sheet, false);
		screen_hold(&display->screen, WARNING_SECONDS * 1000);
	}
	for (int number = 1; !display->scene.asleep; number++) {
		g_autofree struct bitmap *sheet = new_sheet(display);

		if (scene_draw_numbered(&display->scene, number, sheet, &seconds) < number)
			break;
		show_sheet(display, sheet, is_inverted(display));
		screen_hold(&display->screen, seconds * 1000);
	}
	if (!display->frame)
		display_update(display);
}

/* This stays until the driver turns the panel off, as the kernel ends. */
void display_final_words(struct display *display, const char *words)
{
	g_autofree char *host = g_utf8_make_valid(display->scene.readings->host, -1);
	g_autofree struct bitmap *sheet = new_sheet(display);

	banner_draw(sheet, "power", host, words, "");
	if (screen_follow(&display->screen) == FBDEV_GONE)
		return;
	set_light(display, false, 0);
	show_sheet(display, sheet, false);
}

/* A picture that no longer changes would mislead, and burn in. Another program's is left. */
void display_darken(struct display *display)
{
	g_autofree struct bitmap *sheet = new_sheet(display);

	if (screen_follow(&display->screen) == FBDEV_SAME && display->screen.claimed &&
	    holds_our_frame(display))
		show_sheet(display, sheet, false);
}

void display_end(struct display *display)
{
	overrides_release(&display->screen.fb);
	carousel_free(&display->carousel);
	g_clear_pointer(&display->frame, g_free);
}
