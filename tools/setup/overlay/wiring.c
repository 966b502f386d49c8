// SPDX-License-Identifier: GPL-2.0-only
/* Checking what the user says of the module and its wires, and filling in the rest. */
#include "lib/options.h"
#include "lib/report.h"
#include "setup/overlay/properties.h"
#include "setup/overlay/wiring.h"

#define MAX_PWM_CHANNEL	255
#define ON(bus)		(1 << (bus))
#define ON_I2C		(ON(BUS_I2C) | ON(BUS_I2C_GPIO))
#define ON_SPI		(ON(BUS_SPI) | ON(BUS_SPI_3WIRE))
#define ON_PARALLEL	(ON(BUS_8080) | ON(BUS_6800))

#define LABEL		"[A-Za-z_]\\w*"

void wiring_check_name(const char *option, const char *name, const char *pattern)
{
	if (name && !g_regex_match_simple(pattern, name, G_REGEX_RAW, 0))
		die_usage("--%s cannot be '%s': it takes letters, digits and _", option, name);
}

static void check_options_fit_bus(const struct wiring *wiring, const struct wiring_words *words)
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

static void name_encoder_pins(struct pin *pins, const char *list)
{
	g_auto(GStrv) names = g_strsplit(list, ",", 0);

	if (g_strv_length(names) < 2 || g_strv_length(names) > 3)
		die_usage("--encoder cannot be '%s': it takes the pins A,B or A,B,PRESS", list);
	pins[PIN_ENCODER_A].name = g_intern_string(names[0]);
	pins[PIN_ENCODER_B].name = g_intern_string(names[1]);
	if (names[2])
		pins[PIN_BUTTONS + BUTTON_PRESS].name = g_intern_string(names[2]);
}

static void parse_pins(struct pin *pins, const char *gpio)
{
	static const char *const options[PIN_D0] = {
		[PIN_DC] = "--dc", [PIN_RESET] = "--reset", [PIN_CS] = "--cs",
		[PIN_STROBE] = "--strobe", [PIN_READ] = "--read",
		[PIN_SDA] = "--sda", [PIN_SCL] = "--scl",
		[PIN_ENCODER_A] = "a pin of --encoder", [PIN_ENCODER_B] = "a pin of --encoder",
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
		wiring->address = I2C_USUAL_ADDRESS;
	if (wiring->address == 0x78 || wiring->address == 0x7a) {
		note("%#x, as printed on the module, is address %#x to Linux; using that",
		     wiring->address, wiring->address / 2);
		wiring->address /= 2;
	}
	if (wiring->address != 0x3c && wiring->address != 0x3d)
		die_usage("--address cannot be %#x: these chips answer at 0x3c or 0x3d",
			  wiring->address);
	if (wiring->speed == UNSET)
		wiring->speed = I2C_USUAL_HZ;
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
	wiring_check_name("pwm", parts[0], "^" LABEL "\\z");
	wiring->pwm = g_intern_string(parts[0]);
	if (parts[1])
		wiring->pwm_channel = parse_number("--pwm's channel", parts[1], 0, MAX_PWM_CHANNEL);
}

void wiring_complete(struct wiring *wiring, const struct module *module,
		     const struct wiring_words *words)
{
	wiring_check_name("controller", wiring->controller, "^" LABEL "\\z");
	wiring_check_name("gpio", words->gpio, "^" LABEL "\\z");
	wiring_check_name("pinctrl", words->pinctrl, "^" LABEL "(," LABEL ")*\\z");
	check_options_fit_bus(wiring, words);
	wiring->given.controller = wiring->controller;
	wiring->given.address = wiring->address != UNSET;
	wiring->given.chip_select = words->cs;
	wiring->given.speed = wiring->speed != UNSET;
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
	if (words->encoder)
		name_encoder_pins(wiring->pins, words->encoder);
	if (words->buttons)
		buttons_name_pins(wiring->pins + PIN_BUTTONS, words->buttons);
	parse_pins(wiring->pins, words->gpio);
	complete_pwm(wiring, module, words->pwm);
	wiring->properties = properties_choose(module, wiring_is_i2c(wiring), words->properties);
	if (!wiring->pins[PIN_RESET].name && (!wiring_is_i2c(wiring) || module->needs_reset))
		note("if the module has a RES pin, wire it and give --reset, or it may stay dark");
}

/* What the user has said wins over the board's own settings, as a clone may need. */
void wiring_apply_board(struct wiring *wiring, const struct board *board, bool with_buttons)
{
	struct pin *dc = &wiring->pins[PIN_DC], *reset = &wiring->pins[PIN_RESET];

	wiring->given.bus = wiring->bus != UNSET || wiring->controller || board->name;
	wiring->given.rotation = wiring->rotation >= 0 || board->rotation;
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
	if (board->caveat)
		note("%s", board->caveat);
}
