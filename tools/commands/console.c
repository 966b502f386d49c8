// SPDX-License-Identifier: GPL-2.0-only
/* oledctl console. */
#include <fcntl.h>
#include <stdio.h>

#include "commands/commands.h"
#include "panel/console.h"
#include "support/options.h"
#include "support/report.h"

#define MAX_CONSOLE_FONT 32

static void turn_on(const struct fbdev *fb, int size)
{
	bool roomy = fb->panel->width >= 128 && fb->panel->height >= 32;
	struct font *font;

	if (size > fb->panel->height)
		die_usage("--size cannot be %d: the panel has %d rows", size, fb->panel->height);
	if (fbdev_is_hidden(fb))
		note("the console will show once the program that holds %s ends", fb->panel->card);
	font = font_open(NULL, size ?: roomy ? 8 : 6);
	console_attach(fb, font);
	font_close(font);
}

static void turn_off(const struct fbdev *fb)
{
	g_autofree struct bitmap *dark = bitmap_new(fb->panel->width, fb->panel->height, DARK);

	if (!console_is_on(fb))
		return;
	if (!console_detach(fb))
		die_errno("take the console off", fb->panel->name);
	fbdev_draw(fb, dark, 0, 0);
}

int cmd_console(char **argv)
{
	const char *state;
	struct fbdev fb;
	int size = 0;
	bool on;
	const struct option_spec specs[] = {
		{ "size", 's', "PIXELS", "the font's height (8, or 6 on a small panel)",
		  OPTION_NUMBER(&size, FONT_MIN_SIZE, MAX_CONSOLE_FONT) },
		{}
	};

	options_add(specs);
	panel_add_option();
	state = *options_parse(argv, "[on|off]", 0, 1);
	on = state && parse_choice("console", state, "off|on");
	fbdev_open(&fb, panel_choose(), O_RDWR);
	if (!state)
		puts(console_is_on(&fb) ? "on" : "off");
	else if (on)
		turn_on(&fb, size);
	else
		turn_off(&fb);
	return EXIT_SUCCESS;
}
