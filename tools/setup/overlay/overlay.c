// SPDX-License-Identifier: GPL-2.0-only
/* The devicetree source that describes a module and its wires. */
#include <linux/input-event-codes.h>

#include "setup/overlay/overlay.h"

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
#define GPIO_OPEN_DRAIN		6
#define GPIO_PULL_UP		16
#define GPIO_TO_GROUND		(GPIO_ACTIVE_LOW | GPIO_PULL_UP)
#define DEBOUNCE_MS		10
#define POLL_MS			20
#define PWM_PERIOD_NS		3000

static void put(GString *source, int depth, const char *format, ...) G_GNUC_PRINTF(3, 4);

static void put(GString *source, int depth, const char *format, ...)
{
	va_list args;

	g_string_append_len(source, "\t\t\t", depth);
	va_start(args, format);
	g_string_append_vprintf(source, format, args);
	va_end(args);
	g_string_append_c(source, '\n');
}

static void put_pin(GString *source, const char *name, const struct pin *pin, int polarity)
{
	g_autofree char *cells = pin->name ? pin_cells(pin, polarity) : NULL;

	if (cells)
		put(source, 2, "%s-gpios = %s;", name, cells);
}

static void put_pin_groups(GString *source, char **labels)
{
	g_autofree char *groups = g_strjoinv(">, <&", labels);

	put(source, 1, "pinctrl-names = \"default\";");
	put(source, 1, "pinctrl-0 = <&%s>;", groups);
}

/* Return the label of the I2C or SPI controller. */
const char *wiring_controller(const struct wiring *wiring)
{
	return wiring->controller ?: wiring->bus == BUS_I2C ? "i2c1" : "spi0";
}

/* It is named after its pins, so that the overlays of two panels can describe the same one. */
const char *wiring_gpio_bus_name(const struct wiring *wiring)
{
	const struct pin *sda = &wiring->pins[PIN_SDA], *scl = &wiring->pins[PIN_SCL];
	g_autofree char *name = g_strdup_printf("oled-i2c-%s-%s", sda->name, scl->name);

	for (char *letter = name; *letter; letter++)
		*letter = g_ascii_isalnum(*letter) ? g_ascii_tolower(*letter) : '-';
	return g_intern_string(name);
}

static void put_status(GString *source, const char *node, const char *status)
{
	if (node)
		put(source, 0, "&%s {\n\tstatus = \"%s\";\n};\n", node, status);
}

static void put_clock(GString *source, const struct wiring *wiring)
{
	if (wiring->speed != SPEED_AS_IT_IS)
		put(source, 1, "clock-frequency = <%d>;", wiring->speed);
}

static void open_serial_bus(GString *source, const struct wiring *wiring)
{
	bool i2c = wiring->bus == BUS_I2C;

	/* A Raspberry Pi gives both chip selects to spidev. */
	if (!i2c && !wiring->controller && wiring->chip_select < 2)
		put_status(source, wiring->chip_select ? "spidev1" : "spidev0", "disabled");
	if (wiring->mux) {
		put(source, 0, "&%s {", wiring->mux_parent);
		put_clock(source, wiring);
		put(source, 1, "status = \"okay\";\n};\n");
		put_status(source, wiring->mux, "okay");
	}
	put(source, 0, "&%s {", wiring_controller(wiring));
	put(source, 1, "#address-cells = <1>;");
	put(source, 1, "#size-cells = <0>;");
	if (wiring->pin_groups)
		put_pin_groups(source, wiring->pin_groups);
	if (wiring->needs_pi_chip_selects)
		put(source, 1, "cs-gpios = <&gpio 8 %d>, <&gpio 7 %d>;", GPIO_ACTIVE_LOW,
		    GPIO_ACTIVE_LOW);
	if (i2c)
		put_clock(source, wiring);
	put(source, 1, "status = \"okay\";\n");
}

static void open_gpio_bus(GString *source, const struct wiring *wiring)
{
	put_status(source, wiring->displaced, "disabled");
	put(source, 0, "&{/} {");
	put(source, 1, "%s {", wiring_gpio_bus_name(wiring));
	put(source, 2, "compatible = \"i2c-gpio\";");
	put_pin(source, "sda", &wiring->pins[PIN_SDA], GPIO_OPEN_DRAIN);
	put_pin(source, "scl", &wiring->pins[PIN_SCL], GPIO_OPEN_DRAIN);
	put(source, 2, "i2c-gpio,delay-us = <%d>;", i2c_gpio_delay_us(wiring->speed));
	put(source, 2, "#address-cells = <1>;");
	put(source, 2, "#size-cells = <0>;\n");
}

static void put_parallel_pins(GString *source, const struct wiring *wiring)
{
	for (int i = 0; i < DATA_PINS; i++) {
		g_autofree char *cells = pin_cells(&wiring->pins[PIN_D0 + i], GPIO_ACTIVE_HIGH);

		put(source, i ? 3 : 2, "%s%s%c", i ? "   " : "db-gpios = ", cells,
		    i == DATA_PINS - 1 ? ';' : ',');
	}
	put_pin(source, "cs", &wiring->pins[PIN_CS], GPIO_ACTIVE_LOW);
	if (wiring->bus == BUS_8080) {
		put_pin(source, "wr", &wiring->pins[PIN_STROBE], GPIO_ACTIVE_LOW);
		put_pin(source, "rd", &wiring->pins[PIN_READ], GPIO_ACTIVE_LOW);
	} else {
		put_pin(source, "enable", &wiring->pins[PIN_STROBE], GPIO_ACTIVE_HIGH);
		put_pin(source, "rw", &wiring->pins[PIN_READ], GPIO_ACTIVE_HIGH);
	}
}

static void put_properties(GString *source, const struct property *property)
{
	for (; property && property->name; property++) {
		if (property->value == PROPERTY_FLAG)
			put(source, 2, "%s;", property->name);
		else
			put(source, 2, "%s = <%d>;", property->name, property->value);
	}
}

static const char *panel_node_name(const struct wiring *wiring)
{
	int address = wiring_is_i2c(wiring) ? wiring->address : wiring->chip_select;
	g_autofree char *name = g_strdup_printf("oled@%x", address);

	return wiring_is_parallel(wiring) ? wiring->parallel_node ?: "oled" : g_intern_string(name);
}

static void put_panel(GString *source, const struct module *module, const struct wiring *wiring)
{
	put(source, 1, "%s {", panel_node_name(wiring));
	put(source, 2, "compatible = \"%s\";", module->compatible);
	if (wiring_is_parallel(wiring)) {
		put_parallel_pins(source, wiring);
	} else if (wiring_is_i2c(wiring)) {
		put(source, 2, "reg = <%#x>;", wiring->address);
	} else {
		put(source, 2, "reg = <%d>;", wiring->chip_select);
		put(source, 2, "spi-max-frequency = <%d>;", wiring->speed);
	}
	put_pin(source, "dc", &wiring->pins[PIN_DC], GPIO_ACTIVE_HIGH);
	put_pin(source, "reset", &wiring->pins[PIN_RESET], GPIO_ACTIVE_LOW);
	/* For a controller of two cells, the last one reads as an empty entry. */
	if (wiring->pwm)
		put(source, 2, "pwms = <&%s %d %d 0>;", wiring->pwm, wiring->pwm_channel,
		    PWM_PERIOD_NS);
	if (wiring->rotation)
		put(source, 2, "rotation = <%d>;", wiring->rotation);
	put_properties(source, wiring->properties);
	put(source, 1, "};");
}

static void put_panel_on_gpio_bus(GString *source, const struct module *module,
				  const struct wiring *wiring)
{
	g_autoptr(GString) panel = g_string_new("\t");

	open_gpio_bus(source, wiring);
	put_panel(panel, module, wiring);
	g_string_replace(panel, "\n", "\n\t", 0);
	put(source, 0, "%s};", panel->str);
}

/*
 * The console takes only devices that have a code below BTN_0, and logind only those that have
 * keys or switches, so these can neither type nor power the machine off. oledctl status finds
 * the device by its label.
 */
static void put_buttons(GString *source, const struct wiring *wiring)
{
	const struct pin *pins = wiring->pins + PIN_BUTTONS;
	bool polled = wiring->buttons_are_polled;

	put(source, 0, "\n&{/} {");
	put(source, 1, "%s {", wiring->buttons_node ?: "oled-buttons");
	put(source, 2, "compatible = \"gpio-keys%s\";", polled ? "-polled" : "");
	put(source, 2, "label = \"oled-buttons %s\";", panel_node_name(wiring));
	if (polled)
		put(source, 2, "poll-interval = <%d>;", POLL_MS);
	for (int i = 0; i < BUTTON_COUNT; i++) {
		g_autofree char *cells = NULL;

		if (!pins[i].name)
			continue;
		cells = pin_cells(&pins[i], GPIO_TO_GROUND);
		put(source, 0, "\n\t\tbutton-%s {", button_roles[i]);
		put(source, 3, "label = \"%s\";", button_roles[i]);
		put(source, 3, "linux,code = <%#x>;", BTN_0 + i);
		put(source, 3, "gpios = %s;", cells);
		put(source, 3, "debounce-interval = <%d>;", DEBOUNCE_MS);
		put(source, 2, "};");
	}
	put(source, 0, "\t};\n};");
}

/* The driver takes no label, and names its input device after the node. */
const char *wiring_encoder_name(const struct wiring *wiring)
{
	g_autofree char *name = g_strconcat("oled-encoder-", panel_node_name(wiring), NULL);

	return wiring->encoder_node ?: g_intern_string(g_strdelimit(name, "@", '-'));
}

/* Nothing takes a dial for a mouse or its wheel. */
static void put_encoder(GString *source, const struct wiring *wiring)
{
	g_autofree char *a = pin_cells(&wiring->pins[PIN_ENCODER_A], GPIO_TO_GROUND);
	g_autofree char *b = pin_cells(&wiring->pins[PIN_ENCODER_B], GPIO_TO_GROUND);

	put(source, 0, "\n&{/} {");
	put(source, 1, "%s {", wiring_encoder_name(wiring));
	put(source, 2, "compatible = \"rotary-encoder\";");
	put(source, 2, "gpios = %s, %s;", a, b);
	put(source, 2, "linux,axis = <%d>;", REL_DIAL);
	put(source, 2, "rotary-encoder,relative-axis;");
	put(source, 0, "\t};\n};");
}

bool wiring_has_buttons(const struct wiring *wiring)
{
	for (int i = PIN_BUTTONS; i < PIN_COUNT; i++)
		if (wiring->pins[i].name)
			return true;
	return false;
}

char *overlay_source(const struct module *module, const struct wiring *wiring)
{
	GString *source = g_string_new(NULL);

	put(source, 0, "// %s, written by oledctl overlay", module->name);
	put(source, 0, "/dts-v1/;\n/plugin/;\n");
	put_status(source, wiring->pwm, "okay");
	if (wiring->bus == BUS_I2C_GPIO) {
		put_panel_on_gpio_bus(source, module, wiring);
	} else {
		if (wiring_is_parallel(wiring))
			put(source, 0, "&{/} {");
		else
			open_serial_bus(source, wiring);
		put_panel(source, module, wiring);
	}
	put(source, 0, "};");
	if (wiring_has_buttons(wiring))
		put_buttons(source, wiring);
	if (wiring->pins[PIN_ENCODER_A].name)
		put_encoder(source, wiring);
	return g_string_free(source, FALSE);
}
