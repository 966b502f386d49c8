// SPDX-License-Identifier: GPL-2.0-only
/* oledctl overlay: checking what the user says of the module and its wires. */
#include <stdio.h>

#include "commands/commands.h"
#include "setup/overlay.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"

#define MAX_PIN		1023
#define UNSET		(-1)
#define BUSES		"i2c|spi|spi-3wire|8080|6800"
#define ON(bus)		(1 << (bus))
#define ON_SPI		(ON(BUS_SPI) | ON(BUS_SPI_3WIRE))
#define ON_PARALLEL	(ON(BUS_8080) | ON(BUS_6800))

static const char steps[] =
	"On a Raspberry Pi, run this again with sudo and --install, then reboot.\n"
	"On other boards, name the bus with --controller, compile with -o oled.dtbo,\n"
	"and have the boot loader apply that file:\n"
	"  Armbian  copy it to /boot/overlay-user/; in /boot/armbianEnv.txt add\n"
	"           user_overlays=oled\n"
	"  U-Boot   copy it to /boot/; in extlinux.conf add fdtoverlays /boot/oled.dtbo\n";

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

static void check_options_fit_bus(const struct wiring *wiring, const char *data)
{
	const struct {
		const char *name;
		bool given;
		int allowed, needed;
	} rules[] = {
		{ "controller", wiring->controller, ON(BUS_I2C) | ON_SPI },
		{ "speed", wiring->speed != UNSET, ON(BUS_I2C) | ON_SPI },
		{ "address", wiring->address != UNSET, ON(BUS_I2C) },
		{ "cs", wiring->chip_select != UNSET, ON_SPI | ON_PARALLEL },
		{ "dc", wiring->dc != NO_PIN, 0, ON(BUS_SPI) | ON_PARALLEL },
		{ "data", data, 0, ON_PARALLEL },
		{ "strobe", wiring->strobe != NO_PIN, 0, ON_PARALLEL },
		{ "read", wiring->read != NO_PIN, ON_PARALLEL },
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

static void parse_data_pins(struct wiring *wiring, const char *data)
{
	char **pins = g_strsplit(data, ",", 0);

	if (g_strv_length(pins) != DATA_PINS)
		die_usage("--data cannot be '%s': it takes 8 pins with commas, D0 first", data);
	for (int i = 0; i < DATA_PINS; i++)
		wiring->data[i] = parse_number("a pin of --data", pins[i], 0, MAX_PIN);
	g_strfreev(pins);
}

static void check_pins_differ(const struct wiring *wiring, bool parallel)
{
	const int control[] = {
		wiring->dc, wiring->reset, wiring->strobe, wiring->read,
		parallel ? wiring->chip_select : NO_PIN,
	};
	const int controls = G_N_ELEMENTS(control);
	bool used[MAX_PIN + 1] = {};

	for (int i = 0; i < controls + (parallel ? DATA_PINS : 0); i++) {
		int pin = i < controls ? control[i] : wiring->data[i - controls];

		if (pin == NO_PIN)
			continue;
		if (used[pin])
			die_usage("pin %d is named twice", pin);
		used[pin] = true;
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

static void complete_spi(struct wiring *wiring, const struct module *module)
{
	if (wiring->bus == BUS_SPI_3WIRE && !module->has_3wire_spi)
		die_usage("the %s has no 3-wire SPI", g_ascii_strup(module_chip(module), -1));
	if (wiring->chip_select == UNSET)
		wiring->chip_select = 0;
	if (!wiring->controller && wiring->chip_select > 1)
		die_usage("--cs cannot be %d: a Raspberry Pi has 0 (GPIO 8) and 1 (GPIO 7)",
			  wiring->chip_select);
	if (wiring->speed == UNSET)
		wiring->speed = module->max_spi_hz;
}

static void complete(struct wiring *wiring, const struct module *module, const char *data)
{
	check_name("controller", wiring->controller, "^[A-Za-z_]\\w*\\z");
	check_name("gpio", wiring->gpio, "^[A-Za-z_]\\w*\\z");
	check_options_fit_bus(wiring, data);
	if (data)
		parse_data_pins(wiring, data);
	else if (wiring->bus == BUS_I2C)
		complete_i2c(wiring);
	else
		complete_spi(wiring, module);
	check_pins_differ(wiring, data);
	if (wiring->reset == NO_PIN && (wiring->bus != BUS_I2C || module->needs_reset))
		note("if the module has a RES pin, wire it and give --reset, or it may stay dark");
}

static void save(const char *source, const char *output)
{
	if (g_str_has_suffix(output, ".dtbo")) {
		GBytes *blob = overlay_compile(source);

		output_save(output, g_bytes_get_data(blob, NULL), g_bytes_get_size(blob));
		g_bytes_unref(blob);
	} else {
		output_save(output, source, strlen(source));
	}
}

int cmd_overlay(char **argv)
{
	const char *data = NULL, *output = NULL, *boot = NULL, *name = "oled";
	struct wiring wiring = {
		.gpio = "gpio", .address = UNSET, .speed = UNSET, .chip_select = UNSET,
		.dc = NO_PIN, .reset = NO_PIN, .strobe = NO_PIN, .read = NO_PIN,
	};
	bool list = false, install = false;
	g_autofree char *source = NULL;
	const struct module *module;
	int quarter_turns = 0;
	const struct option_spec specs[] = {
		{ "list", 'l', NULL, "list the modules", OPTION_FLAG(&list) },
		{ "bus", 'b', BUSES, "how it is wired (i2c)", OPTION_CHOICE(&wiring.bus) },
		{ "address", 'a', "ADDRESS", "I2C: 0x3c (the default) or 0x3d",
		  OPTION_NUMBER(&wiring.address, 0, 255) },
		{ "speed", 0, "HZ", "the bus clock (the most that the chip allows)",
		  OPTION_NUMBER(&wiring.speed, 1000, 100000000) },
		{ "cs", 0, "N", "SPI: the chip select (0); parallel: its pin",
		  OPTION_NUMBER(&wiring.chip_select, 0, MAX_PIN) },
		{ "dc", 0, "PIN", "the GPIO on D/C", OPTION_NUMBER(&wiring.dc, 0, MAX_PIN) },
		{ "reset", 0, "PIN", "the GPIO on RES", OPTION_NUMBER(&wiring.reset, 0, MAX_PIN) },
		{ "data", 0, "D0,...,D7", "parallel: the GPIOs on the data pins",
		  OPTION_TEXT(&data) },
		{ "strobe", 0, "PIN", "parallel: the GPIO on WR (8080) or E (6800)",
		  OPTION_NUMBER(&wiring.strobe, 0, MAX_PIN) },
		{ "read", 0, "PIN", "parallel: the GPIO on RD (8080) or R/W (6800)",
		  OPTION_NUMBER(&wiring.read, 0, MAX_PIN) },
		{ "rotation", 0, "0|90|180|270", "how far it is mounted counter-clockwise (0)",
		  OPTION_CHOICE(&quarter_turns) },
		{ "controller", 0, "LABEL", "the bus in the devicetree (a Pi's i2c1 or spi0)",
		  OPTION_TEXT(&wiring.controller) },
		{ "gpio", 0, "LABEL", "the GPIO controller there (gpio)",
		  OPTION_TEXT(&wiring.gpio) },
		{ "output", 'o', "FILE", "write there; compiled, if it ends in .dtbo",
		  OPTION_TEXT(&output) },
		{ "install", 0, NULL, "Raspberry Pi: install it and add it to config.txt",
		  OPTION_FLAG(&install) },
		{ "name", 0, "NAME", "what to install it as (oled)", OPTION_TEXT(&name) },
		{ "boot", 0, "FOLDER", "where config.txt is (/boot/firmware or /boot)",
		  OPTION_TEXT(&boot) },
		{}
	};

	options_add(specs);
	argv = options_parse(argv, "MODULE", 0, 1);
	if (list)
		return list_modules();
	if (!*argv)
		die_usage("name the module, such as ssd1306; oledctl overlay --list lists them");
	if (boot && !install)
		die_usage("--boot goes with --install");
	check_name("name", name, "^\\w[\\w-]*\\z");
	module = module_find(*argv);
	if (!module)
		die_usage("unknown module '%s'; oledctl overlay --list lists them", *argv);
	wiring.rotation = 90 * quarter_turns;
	complete(&wiring, module, data);

	source = overlay_source(module, &wiring);
	if (output || !install)
		save(source, output ?: "-");
	if (install)
		overlay_install(source, name, boot);
	else
		fputs(steps, stderr);
	return EXIT_SUCCESS;
}
