// SPDX-License-Identifier: GPL-2.0-only
/* oledctl image and oledctl clear. */
#include "commands/commands.h"
#include "panel/screen.h"
#include "picture/picture.h"
#include "support/options.h"
#include "support/report.h"

static void play(struct screen *screen, const struct picture *picture, int plays)
{
	gint64 due = g_get_monotonic_time();

	for (gint64 i = 0; !plays || i < (gint64)plays * picture->count; i++) {
		const struct frame *frame = &picture->frames[i % picture->count];
		gint64 now = g_get_monotonic_time();

		if (due > now)
			g_usleep(due - now);
		screen_show(screen, frame->bitmap);
		due = MAX(due, now) + frame->delay_ms * G_TIME_SPAN_MILLISECOND;
	}
}

static bool lights_nothing(const struct picture *picture)
{
	const struct bitmap *first = picture->frames[0].bitmap;

	return picture->count == 1 && !memchr(first->pixels, LIT, first->width * first->height);
}

int cmd_image(char **argv)
{
	struct picture_options options;
	struct screen screen = {};
	struct picture picture;
	const char *path;
	int plays = -1;
	const struct option_spec specs[] = {
		{ "loops", 'l', "N", "play an animation N times; 0 is for ever (as it says)",
		  OPTION_NUMBER(&plays, 0, G_MAXINT) },
		{}
	};

	picture_add_options(&options);
	options_add(specs);
	screen_add_options(&screen);
	path = *options_parse(argv, "FILE", 1, 1);
	screen_open(&screen);

	picture = picture_load(path, &options, screen.region.width, screen.region.height);
	if (lights_nothing(&picture) && options.background == DARK)
		note("no pixel of this picture is lit; try --invert, --dither or --threshold");
	else if (picture.photograph && !options.dither)
		note("this picture has many greys; try --dither");
	if (picture.count == 1 || screen.output)
		screen_show(&screen, picture.frames[0].bitmap);
	else
		play(&screen, &picture, plays < 0 ? picture.plays : plays);
	picture_free(&picture);
	return EXIT_SUCCESS;
}

int cmd_clear(char **argv)
{
	g_autofree struct bitmap *bitmap = NULL;
	struct screen screen = {};
	bool invert = false;
	const struct option_spec specs[] = {
		{ "invert", 'i', NULL, "light every pixel instead", OPTION_FLAG(&invert) },
		{}
	};

	options_add(specs);
	screen_add_options(&screen);
	options_parse(argv, "", 0, 0);
	screen_open(&screen);
	bitmap = bitmap_new(screen.region.width, screen.region.height, invert ? LIT : DARK);
	screen_show(&screen, bitmap);
	return EXIT_SUCCESS;
}
