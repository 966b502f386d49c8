// SPDX-License-Identifier: GPL-2.0-only
/* oledctl image and oledctl clear. */
#include "draw/commands.h"
#include "graphics/picture/picture.h"
#include "graphics/screen/screen.h"
#include "lib/options.h"
#include "lib/report.h"

static bool lights_nothing(const struct picture *picture)
{
	const struct bitmap *first = picture->frames[0].bitmap;

	return picture->count == 1 && !memchr(first->pixels, LIT, first->width * first->height);
}

/* All files are read before the first shows, so that a bad one leaves the panel as it is. */
static struct picture load_files(char **paths, const struct picture_options *options,
				 const struct rect *region)
{
	struct picture all = picture_load(*paths, options, region->width, region->height);

	while (*++paths) {
		struct picture next = picture_load(*paths, options, region->width, region->height);

		all.frames = g_renew(struct frame, all.frames, all.count + next.count);
		memcpy(all.frames + all.count, next.frames, next.count * sizeof(struct frame));
		all.count += next.count;
		all.photograph |= next.photograph;
		all.plays = 1;
		g_free(next.frames);
	}
	return all;
}

/* A GIF gets one round, with the last frame's time in it. */
static void play(struct screen *screen, const struct picture *picture, int plays, int delay_ms)
{
	bool recorded = screen->kind == SCREEN_GIF;
	gint64 total = (gint64)(recorded && !screen->message_ms ? 1 : plays) * picture->count;

	for (gint64 i = 0; (!total || i < total) && !screen_is_over(screen); i++) {
		const struct frame *frame = &picture->frames[i % picture->count];

		screen_show(screen, frame->bitmap);
		if (recorded || i + 1 != total)
			screen_hold(screen, delay_ms ?: frame->delay_ms);
	}
}

int cmd_image(char **argv)
{
	struct picture_options options;
	struct screen screen = {};
	struct picture picture;
	int plays = -1, delay_ms = 0;
	char **paths;
	const struct option_spec specs[] = {
		{ "loops", 'l', "N", "play an animation N times; 0 is for ever (as it says, or 1)",
		  OPTION_NUMBER(&plays, 0, G_MAXINT) },
		{ "delay", 0, "MS", "the time of each frame (as it says, or 100)",
		  OPTION_NUMBER(&delay_ms, 1, G_MAXINT) },
		{}
	};

	picture_add_options(&options);
	options_add(specs);
	screen_add_message_option(&screen);
	screen_add_options(&screen);
	paths = options_parse(argv, "FILE...", 1, G_MAXINT);
	screen.plays = MAX(plays, 0);
	screen.paced = true;
	screen_open(&screen);

	options.array.panel_width = screen.width;
	options.array.panel_height = screen.height;
	picture = load_files(paths, &options, &screen.region);
	if (lights_nothing(&picture) && options.background == DARK)
		note("no pixel of this picture is lit; try --invert, --dither or --threshold");
	else if (picture.photograph && !options.dither)
		note("this picture has many greys; try --dither");
	if (paths[1] && screen.kind == SCREEN_PNG)
		note("a PNG holds only the first of these files; a .gif holds all");
	if (picture.count == 1 || screen.kind == SCREEN_PNG)
		screen_show(&screen, picture.frames[0].bitmap);
	else
		play(&screen, &picture, plays < 0 ? picture.plays : plays, delay_ms);
	screen_wait_out(&screen);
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
