// SPDX-License-Identifier: GPL-2.0-only
/* The options of oledctl run, and the defaults that the panel gives them. */
#include <stdio.h>
#include <unistd.h>

#include "lib/options.h"
#include "lib/panel/panel.h"
#include "lib/report.h"
#include "run/settings.h"

#define USUAL_BUS	1
#define USUAL_ADDRESS	0x3c
#define NAME_LETTERS	G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "@:._-"

/* Whether that worked shows when its device is opened. */
void load_module(const char *name)
{
	const char *const argv[] = { "/sbin/modprobe", "-q", name, NULL };

	g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL, NULL,
		     NULL, NULL);
}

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

static const char *node_of_bus(int number)
{
	g_autofree char *node = g_strdup_printf("/dev/i2c-%d", number);

	return g_intern_string(node);
}

static bool bus_exists(int number)
{
	g_autofree char *adapter = g_strdup_printf("/sys/bus/i2c/devices/i2c-%d", number);

	if (access(node_of_bus(number), F_OK) && !access(adapter, F_OK) && !geteuid())
		load_module("i2c-dev");
	return !access(node_of_bus(number), F_OK);
}

/* Return whether the panel is on I2C. One that ACPI describes has no address in its name. */
static bool find_place(const char *name, const struct panel *panel, int *bus, int *address)
{
	g_autofree char *above = panel ? g_build_filename(panel->device, "..", NULL) : NULL;
	g_autofree char *adapter = above ? realpath(above, NULL) : NULL;
	unsigned int number, in_name;

	if (name && sscanf(name, "%5u-%4x", &number, &in_name) == 2)
		*address = in_name;
	else if (!adapter || sscanf(strrchr(adapter, '/'), "/i2c-%5u", &number) != 1)
		return false;
	*bus = number;
	return true;
}

static void choose_buses(struct settings *settings, const struct panel *panel, int bus)
{
	int own_bus = USUAL_BUS, own_address = USUAL_ADDRESS;
	bool on_i2c = find_place(settings->panel_name, panel, &own_bus, &own_address);

	if (bus < 0)
		bus = own_bus;
	if (settings->address < 0)
		settings->address = own_address;
	settings->node = node_of_bus(bus);

	/* A program made for another board has its other devices beside the panel. */
	if (!bus_exists(bus) && on_i2c && bus_exists(own_bus))
		bus = own_bus;
	settings->real_node = node_of_bus(bus);
	settings->panel_address = on_i2c && bus == own_bus ? own_address : -1;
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

static void check_serving(const struct settings *settings)
{
	const char *name = settings->panel_name;

	if (settings->preview || settings->user)
		die_usage("--serve does not go with --%s", settings->preview ? "preview" : "user");
	if (!name)
		die("no panel found; to wait for one, name it, as in --panel 1-003c");
	if (!g_ascii_isalnum(*name) || name[strspn(name, NAME_LETTERS)])
		die("no panel is called '%s'; oledctl list has their names", name);
}

void settings_read(struct settings *settings, char **argv)
{
	static const char *canvas, *chip = "auto";
	static int bus = -1;
	static bool serve;
	const struct option_spec specs[] = {
		{ "bus", 'b', "N", "the program opens /dev/i2c-N (the panel's bus, or 1)",
		  OPTION_NUMBER(&bus, 0, 99999) },
		{ "address", 'a', "0xNN", "the address that it uses (the panel's, or 0x3c)",
		  OPTION_NUMBER(&settings->address, 0x03, 0x77) },
		{ "chip", 0, "CHIP", "the chip that it was written for, such as sh1106 (auto)",
		  OPTION_TEXT(&chip) },
		{ "rotate", 0, NULL, "turn its picture by the panel's rotation too",
		  OPTION_FLAG(&settings->rotate) },
		{ "fps", 0, "N", "hold it to N frames a second",
		  OPTION_NUMBER(&settings->fps, 1, 1000) },
		{ "user", 'u', "USER", "run it as this user (the one who called sudo)",
		  OPTION_TEXT(&settings->user) },
		{ "preview", 0, NULL, "show its picture in the terminal; needs no panel",
		  OPTION_FLAG(&settings->preview) },
		{ "canvas", 0, "WxH", "the size of the preview (128x64)", OPTION_TEXT(&canvas) },
		{ "serve", 0, NULL, "run no command, but keep the bus at /dev/oled/PANEL/i2c",
		  OPTION_FLAG(&serve) },
		{}
	};
	const struct panel *panel;
	char **command;

	*settings = (struct settings){
		.address = -1, .width = 128, .height = 64
	};
	options_add(specs);
	panel_add_option();
	command = parse_up_to_command(argv);
	if (serve && *command)
		die_usage("--serve does not expect '%s'", *command);
	if (!serve && !*command)
		die_usage("usage: oledctl run [OPTION]... [--] COMMAND [ARGUMENT]...");
	settings->command = serve ? NULL : command;
	settings->chip = parse_chip(chip);

	panel = find_panel(settings);
	if (canvas)
		parse_size(settings, canvas);
	if (serve)
		check_serving(settings);
	choose_buses(settings, panel, bus);
}
