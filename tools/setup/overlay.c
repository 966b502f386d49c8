// SPDX-License-Identifier: GPL-2.0-only
/* oledctl overlay: its options, and what is done with the overlay. */
#include <stdio.h>

#include "lib/files.h"
#include "lib/options.h"
#include "lib/report.h"
#include "setup/commands.h"
#include "setup/install/bus.h"
#include "setup/install/install.h"
#include "setup/overlay/properties.h"
#include "setup/overlay/wiring.h"

static const struct board plain_module = { .bus = BUS_I2C };

static const char steps[] =
	"On a Raspberry Pi or with Armbian, run this again with sudo and --install, then\n"
	"reboot. On other boards, name the bus with --controller, compile with\n"
	"-o oled.dtbo, and have the boot loader apply that file. With U-Boot, copy it to\n"
	"/boot/, and in extlinux.conf add: fdtoverlays /boot/oled.dtbo\n";

static int list_modules(void)
{
	for (const struct module *module = modules; module->name; module++)
		printf("%-17s %s\n", module->name, module->description);
	return EXIT_SUCCESS;
}

/* It may be for any board, so only a Raspberry Pi takes it to be for itself. */
static void adapt_without_installing(struct wiring *wiring)
{
	devicetree_load(devicetree_runs_on_raspberry_pi(), false);
	bus_adapt_wiring(wiring, false);
	if (wiring->bus == BUS_I2C && !wiring->controller &&
	    properties_find(wiring->properties, IGNORE_NAK))
		note(PI_CANNOT_IGNORE_NAK);
}

static void save(const struct module *module, const struct wiring *wiring, const char *output)
{
	g_autofree char *source = overlay_source(module, wiring);

	if (g_str_has_suffix(output, ".dtbo")) {
		g_autoptr(GString) blob = overlay_compile(source);

		output_save(output, blob->str, blob->len);
	} else {
		output_save(output, source, strlen(source));
	}
}

static const struct module *find_module(const char *name)
{
	if (!name)
		die_usage("name the module, such as ssd1306; oledctl overlay --list lists them");
	if (!module_find(name))
		die_usage("unknown module '%s'; oledctl overlay --list lists them", name);
	return module_find(name);
}

static void check_install_options(const struct install_options *options, bool install,
				  bool uninstall, bool ready_made)
{
	const char *dependent = options->boot ? "boot" : options->force ? "force" :
				options->no_seat_rule ? "no-seat-rule" :
				ready_made ? "ready-made" : NULL;

	if (install && uninstall)
		die_usage("give --install or --uninstall, not both");
	if (dependent && !install && !uninstall)
		die_usage("--%s goes with --install", dependent);
	wiring_check_name("name", options->name, "^\\w[\\w-]*\\z");
}

/* Return the command line in a form that more options can follow. The caller frees it. */
static char *quote_command(char **argv)
{
	GString *command = g_string_new("sudo oledctl");

	for (; *argv; argv++) {
		bool is_plain = g_regex_match_simple("^[\\w.,:=/-]+\\z", *argv, G_REGEX_RAW, 0);
		g_autofree char *quoted = g_shell_quote(*argv);

		if (strcmp(*argv, "--"))
			g_string_append_printf(command, " %s", is_plain ? *argv : quoted);
	}
	return g_string_free(command, FALSE);
}

int cmd_overlay(char **argv)
{
	g_autofree char *command = quote_command(argv);
	bool list = false, install = false, uninstall = false, ready_made = false;
	bool list_properties = false, list_boards = false, buttons = false;
	struct wiring wiring = { .bus = UNSET, .address = UNSET, .speed = UNSET };
	struct install_options options = { .name = "oled", .command = command };
	struct pin *pins = wiring.pins;
	const struct module *module;
	const char *output = NULL, *board_name = NULL;
	const struct board *board;
	struct wiring_words words = {};
	int quarter_turns = UNSET;
	const struct option_spec specs[] = {
		{ "list", 'l', NULL, "list the modules", OPTION_FLAG(&list) },
		{ "list-properties", 0, NULL, "list the properties",
		  OPTION_FLAG(&list_properties) },
		{ "list-boards", 0, NULL, "list the boards", OPTION_FLAG(&list_boards) },
		{ "board", 0, "NAME", "the HAT or case, in place of the module and its wires",
		  OPTION_TEXT(&board_name) },
		{ "buttons", 0, NULL, "set the board's buttons up too", OPTION_FLAG(&buttons) },
		{ "button", 0, "[ROLE=]PIN", "a button from that pin to ground, such as 5 or up=17",
		  OPTION_LIST(&words.buttons) },
		{ "encoder", 0, "A,B[,PRESS]", "a rotary encoder from those pins to ground",
		  OPTION_TEXT(&words.encoder) },
		{ "bus", 'b', BUSES, "how it is wired (i2c)", OPTION_CHOICE(&wiring.bus) },
		{ "address", 'a', "ADDRESS", "I2C: 0x3c (the default) or 0x3d",
		  OPTION_NUMBER(&wiring.address, 0, 255) },
		{ "speed", 0, "HZ", "the bus clock (the most that the chip allows)",
		  OPTION_NUMBER(&wiring.speed, 1000, 100000000) },
		{ "cs", 0, "N", "SPI: the chip select (0); parallel: its pin",
		  OPTION_TEXT(&words.cs) },
		{ "dc", 0, "PIN", "the GPIO on D/C, such as 24, PC6 or GPIO3_B5",
		  OPTION_TEXT(&pins[PIN_DC].name) },
		{ "reset", 0, "PIN", "the GPIO on RES", OPTION_TEXT(&pins[PIN_RESET].name) },
		{ "data", 0, "D0,...,D7", "parallel: the GPIOs on the data pins",
		  OPTION_TEXT(&words.data) },
		{ "strobe", 0, "PIN", "parallel: the GPIO on WR (8080) or E (6800)",
		  OPTION_TEXT(&pins[PIN_STROBE].name) },
		{ "read", 0, "PIN", "parallel: the GPIO on RD (8080) or R/W (6800)",
		  OPTION_TEXT(&pins[PIN_READ].name) },
		{ "sda", 0, "PIN", "i2c-gpio: the GPIO on SDA (2)",
		  OPTION_TEXT(&pins[PIN_SDA].name) },
		{ "scl", 0, "PIN", "i2c-gpio: the GPIO on SCL (3)",
		  OPTION_TEXT(&pins[PIN_SCL].name) },
		{ "pwm", 0, "LABEL[:N]", "SSD1307: the PWM controller and its channel (0)",
		  OPTION_TEXT(&words.pwm) },
		{ "rotation", 0, "0|90|180|270", "how far it is mounted counter-clockwise (0)",
		  OPTION_CHOICE(&quarter_turns) },
		{ "property", 0, "NAME[=N]", "add a property, such as write-only or col-offset=4",
		  OPTION_LIST(&words.properties) },
		{ "controller", 0, "LABEL", "the bus in the devicetree (a Pi's i2c1 or spi0)",
		  OPTION_TEXT(&wiring.controller) },
		{ "pinctrl", 0, "LABEL,...", "the pin groups of that bus, if it has none yet",
		  OPTION_TEXT(&words.pinctrl) },
		{ "gpio", 0, "LABEL", "the GPIO controller (gpio, or as the pins imply)",
		  OPTION_TEXT(&words.gpio) },
		{ "output", 'o', "FILE", "write there; compiled, if it ends in .dtbo",
		  OPTION_TEXT(&output) },
		{ "install", 0, NULL, "Raspberry Pi, Armbian: have it applied at boot",
		  OPTION_FLAG(&install) },
		{ "uninstall", 0, NULL, "undo --install", OPTION_FLAG(&uninstall) },
		{ "name", 0, "NAME", "what to install it as (oled)", OPTION_TEXT(&options.name) },
		{ "boot", 0, "FOLDER", "the boot folder (/boot/firmware or /boot)",
		  OPTION_TEXT(&options.boot) },
		{ "no-seat-rule", 0, NULL, "do not keep desktops off the panel",
		  OPTION_FLAG(&options.no_seat_rule) },
		{ "force", 0, NULL, "install even if the kernel or devicetree does not fit",
		  OPTION_FLAG(&options.force) },
		{ "ready-made", 0, NULL, "only copy the overlays ssd1306-drm-i2c and -spi",
		  OPTION_FLAG(&ready_made) },
		{}
	};

	options_add(specs);
	argv = options_parse(argv, "MODULE", 0, 1);
	if (list)
		return list_modules();
	if (list_properties || list_boards) {
		(list_boards ? boards_print : properties_print)();
		return EXIT_SUCCESS;
	}
	check_install_options(&options, install, uninstall, ready_made);
	if (ready_made && *argv)
		die_usage("--ready-made does not expect '%s'; name it in config.txt", *argv);
	if (ready_made) {
		(install ? install_ready_made : uninstall_ready_made)(&options);
		return EXIT_SUCCESS;
	}
	if (uninstall) {
		uninstall_overlay(&options);
		return EXIT_SUCCESS;
	}

	if (buttons && !board_name)
		die_usage("--buttons goes with --board; name one of your own with --button");
	board = board_name ? board_find(board_name) : &plain_module;
	module = find_module(*argv ?: board->module);
	wiring.rotation = 90 * quarter_turns;
	wiring_apply_board(&wiring, board, buttons);
	wiring_complete(&wiring, module, &words);
	if (install)
		install_overlay(module, &wiring, &options);
	else
		adapt_without_installing(&wiring);
	if (output || !install)
		save(module, &wiring, output ?: "-");
	if (!install)
		fputs(steps, stderr);
	g_strfreev(wiring.pin_groups);
	g_free(wiring.properties);
	g_free(words.properties);
	g_free(words.buttons);
	return EXIT_SUCCESS;
}
