// SPDX-License-Identifier: GPL-2.0-only
/* oledctl console. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "draw/commands.h"
#include "draw/console_font.h"
#include "lib/files.h"
#include "lib/options.h"
#include "lib/panel/console.h"
#include "lib/panel/override.h"
#include "lib/panel/saved.h"
#include "lib/report.h"

enum state { OFF, ON, AUTO };

static void turn_on(const struct fbdev *fb, int size)
{
	bool roomy = fb->panel->width >= 128 && fb->panel->height >= 32;
	struct font *font;

	if (size > fb->panel->height)
		die_usage("--size cannot be %d: the panel has %d rows", size, fb->panel->height);
	if (fbdev_is_hidden(fb)) {
		g_autofree char *holder = panel_holder(fb->panel);

		note("%s; the console will show once that ends", holder);
	}
	font = font_open(NULL, size ?: roomy ? 8 : 6);
	console_attach(fb);
	console_set_font(font);
	font_close(font);
}

static void turn_off(const struct fbdev *fb)
{
	g_autofree struct bitmap *dark = bitmap_new(fb->panel->width, fb->panel->height, DARK);

	if (!console_is_on(fb)) {
		console_restart_on_monitor(fb);
		return;
	}
	if (!console_detach(fb))
		die_errno("take the console off", fb->panel->name);
	fbdev_draw(fb, dark, 0, 0);
}

/* Whether the owner has asked for the console on this panel, or has mapped it by hand. */
static bool is_placed_on_purpose(const struct panel *panel)
{
	const struct saved_line *saved = saved_find(panel, SAVED_CONSOLE);
	g_autofree char *cmdline = attribute_read("/proc", "cmdline");

	return (saved && !g_ascii_strcasecmp(saved->value, "on")) ||
	       g_regex_match_simple("\\bfbcon=\\S*map:", cmdline ?: "", G_REGEX_RAW, 0);
}

static void prefer_monitor(const struct panel *panel)
{
	struct fbdev fb;

	if (!panel->fb || console_find_monitor() < 0 || is_placed_on_purpose(panel))
		return;
	fbdev_open(&fb, panel, O_RDWR);
	turn_off(&fb);
	close(fb.fd);
}

static void move(const struct panel *panel, enum state state, int size)
{
	struct fbdev fb = {};

	if (state == AUTO) {
		prefer_monitor(panel);
		return;
	}
	fbdev_open(&fb, panel, O_RDWR);
	overrides_reapply(&fb);
	if (state == ON)
		turn_on(&fb, size);
	else
		turn_off(&fb);
}

static void move_and_save(const struct panel *panel, enum state state, int size)
{
	static const char *const words[] = { [OFF] = "off", [ON] = "on", [AUTO] = "auto" };
	g_autofree char *pixels = size && state == ON ? g_strdup_printf("%d", size) : NULL;

	saved_begin();
	saved_set(panel, SAVED_CONSOLE, words[state]);
	saved_set(panel, SAVED_CONSOLE_SIZE, pixels);
	move(panel, state, size);
	saved_commit();
}

int cmd_console(char **argv)
{
	bool save = false;
	enum state state;
	const char *word;
	struct fbdev fb;
	int size = 0;
	const struct option_spec specs[] = {
		{ "size", 's', "PIXELS", "the font's height (8, or 6 on a small panel)",
		  OPTION_NUMBER(&size, MIN_CONSOLE_FONT, MAX_CONSOLE_FONT) },
		{ "save", 0, NULL, "also keep it so for the next boot", OPTION_FLAG(&save) },
		{}
	};

	options_add(specs);
	panel_add_option();
	word = *options_parse(argv, "[on|off|auto]", 0, 1);
	if (!word && save)
		die_usage("--save needs on, off or auto");
	if (!word) {
		fbdev_open(&fb, panel_choose(), O_RDWR);
		puts(console_is_on(&fb) ? "on" : "off");
		return EXIT_SUCCESS;
	}
	state = parse_choice("console", word, "off|on|auto");
	if (save)
		move_and_save(panel_choose(), state, size);
	else if (state != AUTO || panel_was_named())
		move(panel_choose(), state, size);
	else
		for (struct panel **panel = panel_list(); *panel; panel++)
			prefer_monitor(*panel);
	return EXIT_SUCCESS;
}
