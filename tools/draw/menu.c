// SPDX-License-Identifier: GPL-2.0-only
/* oledctl menu: items in, the chosen one out. */
#include <fcntl.h>
#include <stdio.h>

#include "draw/commands.h"
#include "draw/menu/items.h"
#include "draw/menu/list.h"
#include "draw/menu/terminal_keys.h"
#include "graphics/screen/screen.h"
#include "lib/cleanup.h"
#include "lib/options.h"
#include "lib/report.h"
#include "lib/waiting.h"

#define SEEK_MS 1000

struct menu {
	struct screen screen;
	struct list list;
	struct keypad keypad;
	const char *keys;	/* the named device, or NULL */
	bool has_keypad;	/* or else the terminal's keys work it */
	struct bindings bindings;
	int timeout_ms;		/* or 0 */
};

/* Devices come and go, and with them what each key has to do. */
static void seek_keys(struct menu *menu)
{
	struct bindings *bindings = &menu->bindings;

	keypad_seek(&menu->keypad, menu->keys, menu->screen.fb.panel);
	*bindings = bindings_for(keypad_roles(&menu->keypad));
	menu->keypad.long_roles = bindings->long_choose | bindings->long_back;
	menu->keypad.repeat_roles = bindings->up | bindings->down;
}

/* Return the file to wait for. */
static int open_keys(struct menu *menu)
{
	menu->has_keypad = menu->keys || !menu->screen.preview;
	if (!menu->has_keypad) {
		terminal_keys_begin(menu->screen.terminal);
		return menu->screen.terminal;
	}
	/* Stopped by Ctrl-Z, it would keep the keys from all others. */
	signal(SIGTSTP, SIG_IGN);
	keypad_init(&menu->keypad);
	menu->keypad.exclusive = true;
	keypad_require(&menu->keypad, menu->keys, menu->screen.fb.panel);
	return menu->keypad.fd;
}

/* Return false if there is no more. A key pressed while a message hid the menu does nothing. */
static bool read_action(struct menu *menu, enum action *action)
{
	struct key_press press;

	if (!menu->has_keypad) {
		if (!has_input(menu->screen.terminal))
			return false;
		*action = terminal_keys_read();
		return true;
	}
	if (!keypad_read(&menu->keypad, &press))
		return false;
	*action = screen_was_hidden(&menu->screen, press.time_ms) ? ACTION_NONE :
		  bindings_action(&menu->bindings, &press);
	return true;
}

/* Return when the picture changes by itself, or 0. */
static gint64 show(struct menu *menu)
{
	gint64 next_ms;
	g_autofree struct bitmap *frame = list_draw(&menu->list, screen_now(&menu->screen),
						    &next_ms);

	screen_show(&menu->screen, frame);
	return next_ms;
}

/* The time runs from the last key, or from when the menu last came into view. */
static gint64 deadline_of(const struct menu *menu)
{
	gint64 since_ms = MAX(menu->list.selected_ms, menu->screen.turn_ms);

	return menu->timeout_ms ? since_ms + menu->timeout_ms : NO_DEADLINE;
}

/* Return whether the selected item was chosen. */
static bool run(struct menu *menu)
{
	int input = open_keys(menu);
	enum action action;

	do {
		gint64 next_ms = show(menu) ?: NO_DEADLINE;

		if (menu->has_keypad)
			seek_keys(menu);
		screen_wait(&menu->screen, input,
			    MIN(MIN(next_ms, deadline_of(menu)), now_ms() + SEEK_MS));
		while (read_action(menu, &action)) {
			if (action == ACTION_CHOOSE || action == ACTION_BACK)
				return action == ACTION_CHOOSE;
			if (action != ACTION_NONE)
				list_move(&menu->list, action == ACTION_UP ? -1 : 1, now_ms());
		}
	} while (now_ms() < deadline_of(menu));
	return false;
}

/* Standard output is the script's, so a preview goes to the terminal itself. */
static void open_screen(struct screen *screen)
{
	if (screen->preview) {
		screen->terminal = open("/dev/tty", O_RDWR | O_CLOEXEC);
		if (screen->terminal < 0)
			die("--preview needs a terminal; --output writes a picture");
	}
	screen_open(screen);
}

int cmd_menu(char **argv)
{
	const char *title = NULL, *timeout = NULL, *encoding = NULL;
	struct menu menu = { .screen.is_dialog = true };
	struct screen *screen = &menu.screen;
	g_autofree char *heading = NULL;
	struct items items;
	bool succeeded;
	const struct option_spec specs[] = {
		{ "title", 't', "TEXT", "a line above the items", OPTION_TEXT(&title) },
		{ "timeout", 0, "SECONDS", "give up after that long without a key",
		  OPTION_TEXT(&timeout) },
		{ "encoding", 'e', "NAME", "the items' character set, such as GBK or Latin-1",
		  OPTION_TEXT(&encoding) },
		{ "size", 's', "PIXELS", "of the text (12, or 8 on a low panel)",
		  OPTION_NUMBER(&menu.list.style.size, FONT_MIN_SIZE, FONT_MAX_SIZE) },
		{ "font", 0, "NAME", "a family, as in 'DejaVu Sans:bold', or a font file",
		  OPTION_TEXT(&menu.list.style.font) },
		{}
	};

	options_add(specs);
	keypad_add_option(&menu.keys);
	screen_add_options(screen);
	argv = options_parse(argv, "[--] [ITEM]...", 0, G_MAXINT);
	menu.timeout_ms = timeout ? seconds_to_ms(timeout) : 0;
	if (timeout && menu.timeout_ms <= 0)
		die_usage("--timeout cannot be '%s': it takes a number above 0, up to %d", timeout,
			  MAX_SECONDS);
	items_load(&items, argv, encoding);
	heading = title && *title ? items_title(title, encoding) : NULL;
	open_screen(screen);
	menu.list.items = items.shown;
	menu.list.title = heading;
	list_arrange(&menu.list, screen->region.width, screen->region.height, screen_now(screen));

	if (screen->output)
		show(&menu);
	succeeded = screen->output || run(&menu);
	/* The script may go on to draw as soon as it has the item. */
	cleanup_run();
	screen_wait_out(screen);
	if (succeeded && !screen->output)
		puts(items.given->pdata[menu.list.selected]);
	items_free(&items);
	return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
