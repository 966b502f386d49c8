// SPDX-License-Identifier: GPL-2.0-only
/* The options of oledctl run, and the defaults that the panel gives them. */
#include "lib/options.h"
#include "lib/panel/panel.h"
#include "lib/report.h"
#include "run/settings.h"

#define NAME_LETTERS	G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "@:._-"

static void parse_size(struct settings *settings, const char *text)
{
	g_auto(GStrv) sides = g_strsplit_set(text, "xX", 0);

	if (!settings->preview)
		die_usage("--canvas goes with --preview; a panel has its own size");
	if (g_strv_length(sides) != 2)
		die_usage("--canvas cannot be '%s': it takes WxH, such as 128x32", text);
	settings->width = parse_number("the width of --canvas", sides[0], 1, MAX_SIDE);
	settings->height = parse_number("the height of --canvas", sides[1], 1, MAX_SIDE);
}

static enum controller_id parse_chip(const char *name)
{
	g_autoptr(GString) names = g_string_new(NULL);

	for (int id = 0; id < CONTROLLERS; id++)
		g_string_append_printf(names, "%s|", controllers[id].name);
	return parse_choice("--chip", name, g_string_append(names, "auto")->str);
}

/* A panel that is not there is no error: the program may run a fan too. */
static const struct panel *find_panel(struct settings *settings)
{
	const struct panel *found = NULL;

	settings->panel_name = panel_wanted();
	if (!settings->panel_name && !settings->preview && panel_list()[0])
		found = panel_choose();
	for (struct panel **panel = panel_list(); panel_wanted() && *panel; panel++)
		if (panel_is_called(*panel, panel_wanted()))
			found = *panel;
	if (!found)
		return NULL;
	settings->has_panel = true;
	settings->panel_name = g_intern_string(found->name);
	settings->width = found->width;
	settings->height = found->height;
	return found;
}

/* The command's own options are not ours, even with no "--" before it. */
static char **parse_up_to_command(char **argv)
{
	bool was_strict = getenv("POSIXLY_CORRECT");
	char **command;

	setenv("POSIXLY_CORRECT", "1", false);
	command = options_parse(argv, "[--] COMMAND [ARGUMENT]...", 0, INT_MAX);
	if (!was_strict)
		unsetenv("POSIXLY_CORRECT");
	return command;
}

static void check_serving(const struct settings *settings, const struct wiring_options *wiring)
{
	const char *name = settings->panel_name;

	if (wiring->spi || wiring->lines[PIN_DC] || wiring->lines[PIN_RESET] ||
	    wiring->lines[PIN_CS])
		die_usage("--serve has only I2C; for SPI and GPIO lines, give run the command");
	if (!name)
		die("no panel found; to wait for one, name it, as in --panel 1-003c");
	if (!g_ascii_isalnum(*name) || name[strspn(name, NAME_LETTERS)])
		die("no panel is called '%s'; oledctl list has their names", name);
}

void settings_read(struct settings *settings, char **argv)
{
	static const char *canvas, *user, *chip = "auto";
	static struct wiring_options wiring = { .bus = -1, .address = -1 };
	static bool serve;
	const struct option_spec specs[] = {
		{ "bus", 'b', "N", "the program opens /dev/i2c-N (the panel's bus, or 1)",
		  OPTION_NUMBER(&wiring.bus, 0, 99999) },
		{ "address", 'a', "0xNN", "the address that it uses (the panel's, or 0x3c)",
		  OPTION_NUMBER(&wiring.address, 0x03, 0x77) },
		{ "spi", 0, "B.C", "the program opens /dev/spidevB.C (the panel's)",
		  OPTION_TEXT(&wiring.spi) },
		{ "dc", 0, "LINE", "its GPIO for D/C, or none on three wires (the panel's, or 24)",
		  OPTION_TEXT(&wiring.lines[PIN_DC]) },
		{ "reset", 0, "LINE", "its GPIO for reset (the panel's)",
		  OPTION_TEXT(&wiring.lines[PIN_RESET]) },
		{ "cs", 0, "LINE", "its GPIO for chip select (the panel's)",
		  OPTION_TEXT(&wiring.lines[PIN_CS]) },
		{ "chip", 0, "CHIP", "the chip that it was written for, such as sh1106 (auto)",
		  OPTION_TEXT(&chip) },
		{ "rotate", 0, NULL, "turn its picture by the panel's rotation too",
		  OPTION_FLAG(&settings->rotate) },
		{ "fps", 0, "N", "hold it to N frames a second",
		  OPTION_NUMBER(&settings->fps, 1, 1000) },
		{ "user", 'u', "USER", "run it as this user (the one who called sudo)",
		  OPTION_TEXT(&user) },
		{ "preview", 0, NULL, "show its picture in the terminal; needs no panel",
		  OPTION_FLAG(&settings->preview) },
		{ "canvas", 0, "WxH", "the size of the preview (128x64)", OPTION_TEXT(&canvas) },
		{ "serve", 0, NULL, "run no command, but keep the bus at /dev/oled/PANEL/i2c",
		  OPTION_FLAG(&serve) },
		{}
	};
	const struct panel *panel;
	char **command;

	*settings = (struct settings){ .width = 128, .height = 64 };
	options_add(specs);
	panel_add_option();
	command = parse_up_to_command(argv);
	if (serve && *command)
		die_usage("--serve does not expect '%s'", *command);
	if (!serve && !*command)
		die_usage("usage: oledctl run [OPTION]... [--] COMMAND [ARGUMENT]...");
	if (serve && (settings->preview || user))
		die_usage("--serve does not go with --%s", settings->preview ? "preview" : "user");
	settings->command = serve ? NULL : command;
	settings->chip = parse_chip(chip);
	if (!serve)
		settings->user = user_choose(user);

	panel = find_panel(settings);
	if (canvas)
		parse_size(settings, canvas);
	if (serve)
		check_serving(settings, &wiring);
	settings->wirings = wiring_choose(settings->panel_name, panel, &wiring);
	if (!settings->preview)
		wiring_add_other_panels(settings->wirings);
}
