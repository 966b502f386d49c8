// SPDX-License-Identifier: GPL-2.0-only
/* oledctl overlay: checking what the user says of the module and its wires. */
#include <stdio.h>

#include "commands/commands.h"
#include "setup/boards.h"
#include "setup/bus.h"
#include "setup/install.h"
#include "setup/properties.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"

#define MAX_PWM_CHANNEL	255
#define UNSET		(-1)
#define BUSES		"i2c|spi|spi-3wire|8080|6800|i2c-gpio"
#define ON(bus)		(1 << (bus))
#define ON_I2C		(ON(BUS_I2C) | ON(BUS_I2C_GPIO))
#define ON_SPI		(ON(BUS_SPI) | ON(BUS_SPI_3WIRE))
#define ON_PARALLEL	(ON(BUS_8080) | ON(BUS_6800))

#define LABEL		"[A-Za-z_]\\w*"

/* The options that are text until the bus is known. */
struct words {
	const char *gpio, *pinctrl, *cs, *data, *pwm;
	char *properties, *buttons;
};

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

static void check_name(const char *option, const char *name, const char *pattern)
{
	if (name && !g_regex_match_simple(pattern, name, G_REGEX_RAW, 0))
		die_usage("--%s cannot be '%s': it takes letters, digits and _", option, name);
}

static void check_options_fit_bus(const struct wiring *wiring, const struct words *words)
{
	const struct {
		const char *name;
		bool given;
		int allowed, needed;
	} rules[] = {
		{ "controller", wiring->controller, ON(BUS_I2C) | ON_SPI },
		{ "pinctrl", words->pinctrl, ON(BUS_I2C) | ON_SPI },
		{ "speed", wiring->speed != UNSET, ON_I2C | ON_SPI },
		{ "address", wiring->address != UNSET, ON_I2C },
		{ "sda", wiring->pins[PIN_SDA].name, ON(BUS_I2C_GPIO) },
		{ "scl", wiring->pins[PIN_SCL].name, ON(BUS_I2C_GPIO) },
		{ "cs", words->cs, ON_SPI | ON_PARALLEL },
		{ "dc", wiring->pins[PIN_DC].name, 0, ON(BUS_SPI) | ON_PARALLEL },
		{ "data", words->data, 0, ON_PARALLEL },
		{ "strobe", wiring->pins[PIN_STROBE].name, 0, ON_PARALLEL },
		{ "read", wiring->pins[PIN_READ].name, ON_PARALLEL },
	};
	char **buses = g_strsplit(BUSES, "|", 0);

	for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
		if (rules[i].given && !((rules[i].allowed | rules[i].needed) & ON(wiring->bus)))
			die_usage("--%s does not go with --bus %s",
				  rules[i].name, buses[wiring->bus]);
		if (!rules[i].given && rules[i].needed & ON(wiring->bus))
			die_usage("--bus %s needs --%s", buses[wiring->bus], rules[i].name);
	}
	g_strfreev(buses);
}

static void name_data_pins(struct wiring *wiring, const char *data)
{
	char **pins = g_strsplit(data, ",", 0);

	if (g_strv_length(pins) != DATA_PINS)
		die_usage("--data cannot be '%s': it takes 8 pins with commas, D0 first", data);
	for (int i = 0; i < DATA_PINS; i++)
		wiring->pins[PIN_D0 + i].name = g_intern_string(pins[i]);
	g_strfreev(pins);
}

static void parse_pins(struct pin *pins, const char *gpio)
{
	static const char *const options[PIN_D0] = {
		[PIN_DC] = "--dc", [PIN_RESET] = "--reset", [PIN_CS] = "--cs",
		[PIN_STROBE] = "--strobe", [PIN_READ] = "--read",
		[PIN_SDA] = "--sda", [PIN_SCL] = "--scl",
	};

	for (int i = 0; i < PIN_COUNT; i++) {
		if (pins[i].name)
			pin_parse(&pins[i], i < PIN_D0 ? options[i] :
				  i < PIN_BUTTONS ? "a pin of --data" : "--button", gpio);
		for (int earlier = 0; earlier < i; earlier++)
			if (pin_equals(&pins[earlier], &pins[i]))
				die_usage("pin %s is named twice", pins[i].name);
	}
}

static void complete_i2c(struct wiring *wiring)
{
	if (wiring->address == UNSET)
		wiring->address = 0x3c;
	if (wiring->address == 0x78 || wiring->address == 0x7a) {
		note("%#x, as printed on the module, is address %#x to Linux; using that",
		     wiring->address, wiring->address / 2);
		wiring->address /= 2;
	}
	if (wiring->address != 0x3c && wiring->address != 0x3d)
		die_usage("--address cannot be %#x: these chips answer at 0x3c or 0x3d",
			  wiring->address);
	if (wiring->speed == UNSET)
		wiring->speed = 400000;
}

static void complete_gpio_bus(struct wiring *wiring)
{
	struct pin *sda = &wiring->pins[PIN_SDA], *scl = &wiring->pins[PIN_SCL];

	if (!sda->name != !scl->name)
		die_usage("give both --sda and --scl, or neither for a Raspberry Pi's 2 and 3");
	if (sda->name)
		return;
	sda->name = "2";
	scl->name = "3";
	wiring->has_pi_pins = true;
}

static void complete_spi(struct wiring *wiring, const struct module *module, const char *cs)
{
	if (wiring->bus == BUS_SPI_3WIRE && !module->has_3wire_spi)
		die_usage("the %s has no 3-wire SPI", g_ascii_strup(module_chip(module), -1));
	wiring->chip_select = cs ? parse_number("--cs", cs, 0, MAX_PIN) : 0;
	if (!wiring->controller && wiring->chip_select > 1)
		die_usage("--cs cannot be %d: a Raspberry Pi has 0 (GPIO 8) and 1 (GPIO 7)",
			  wiring->chip_select);
	if (wiring->speed == UNSET)
		wiring->speed = module->max_spi_hz;
}

static void complete_pwm(struct wiring *wiring, const struct module *module, const char *pwm)
{
	g_auto(GStrv) parts = g_strsplit(pwm ?: "", ":", 2);

	if (module->needs_pwm && !*parts)
		die_usage("%s needs --pwm, the PWM output that it is wired to", module->name);
	if (pwm && !module->needs_pwm)
		die_usage("--pwm does not go with %s, which has no use for one", module->name);
	if (!pwm)
		return;
	check_name("pwm", parts[0], "^" LABEL "\\z");
	wiring->pwm = g_intern_string(parts[0]);
	if (parts[1])
		wiring->pwm_channel = parse_number("--pwm's channel", parts[1], 0, MAX_PWM_CHANNEL);
}

static void complete(struct wiring *wiring, const struct module *module, const struct words *words)
{
	check_name("controller", wiring->controller, "^" LABEL "\\z");
	check_name("gpio", words->gpio, "^" LABEL "\\z");
	check_name("pinctrl", words->pinctrl, "^" LABEL "(," LABEL ")*\\z");
	check_options_fit_bus(wiring, words);
	wiring->speed_was_given = wiring->speed != UNSET;
	if (words->pinctrl)
		wiring->pin_groups = g_strsplit(words->pinctrl, ",", 0);
	if (wiring_is_parallel(wiring)) {
		wiring->pins[PIN_CS].name = words->cs;
		name_data_pins(wiring, words->data);
	} else if (wiring_is_i2c(wiring)) {
		complete_i2c(wiring);
		if (wiring->bus == BUS_I2C_GPIO)
			complete_gpio_bus(wiring);
	} else {
		complete_spi(wiring, module, words->cs);
	}
	if (words->buttons)
		buttons_name_pins(wiring->pins + PIN_BUTTONS, words->buttons);
	parse_pins(wiring->pins, words->gpio);
	complete_pwm(wiring, module, words->pwm);
	wiring->properties = properties_choose(module, wiring_is_i2c(wiring), words->properties);
	if (!wiring->pins[PIN_RESET].name && (!wiring_is_i2c(wiring) || module->needs_reset))
		note("if the module has a RES pin, wire it and give --reset, or it may stay dark");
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
		GBytes *blob = overlay_compile(source);

		output_save(output, g_bytes_get_data(blob, NULL), g_bytes_get_size(blob));
		g_bytes_unref(blob);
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

/* What the user has said wins over the board's own settings, as a clone may need. */
static void apply_board(struct wiring *wiring, const struct board *board, bool with_buttons)
{
	struct pin *dc = &wiring->pins[PIN_DC], *reset = &wiring->pins[PIN_RESET];

	if (wiring->bus == UNSET)
		wiring->bus = board->bus;
	if (wiring->rotation < 0)
		wiring->rotation = board->rotation;
	if (with_buttons && !board->buttons)
		die_usage("%s has no buttons; name one of your own with --button", board->name);
	if (with_buttons)
		buttons_name_pins(wiring->pins + PIN_BUTTONS, board->buttons);
	wiring->has_pi_pins = with_buttons;
	if (!dc->name && board->dc && wiring->bus == BUS_SPI) {
		dc->name = board->dc;
		wiring->has_pi_pins = true;
	}
	if (!reset->name && board->reset) {
		reset->name = board->reset;
		wiring->has_pi_pins = true;
	}
	wiring->neighbour = board->neighbour;
	if (board->doubt)
		note("%s", board->doubt);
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
	check_name("name", options->name, "^\\w[\\w-]*\\z");
}

int cmd_overlay(char **argv)
{
	bool list = false, install = false, uninstall = false, ready_made = false;
	bool list_properties = false, list_boards = false, buttons = false;
	struct wiring wiring = { .bus = UNSET, .address = UNSET, .speed = UNSET };
	struct install_options options = { .name = "oled" };
	struct pin *pins = wiring.pins;
	const struct module *module;
	const char *output = NULL, *board_name = NULL;
	const struct board *board;
	struct words words = {};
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
	apply_board(&wiring, board, buttons);
	complete(&wiring, module, &words);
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
