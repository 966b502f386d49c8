// SPDX-License-Identifier: GPL-2.0-only
/* The devicetree source that describes a module and its wires. */
#include "setup/overlay.h"

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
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

static void open_serial_bus(GString *source, const struct wiring *wiring)
{
	bool i2c = wiring->bus == BUS_I2C;
	int address = i2c ? wiring->address : wiring->chip_select;

	/* A Raspberry Pi gives both chip selects to spidev. */
	if (!i2c && !wiring->controller && address < 2)
		put(source, 0, "&spidev%d {\n\tstatus = \"disabled\";\n};\n", address);
	put(source, 0, "&%s {", wiring_controller(wiring));
	put(source, 1, "#address-cells = <1>;");
	put(source, 1, "#size-cells = <0>;");
	if (wiring->pin_groups)
		put_pin_groups(source, wiring->pin_groups);
	if (i2c && wiring->speed != SPEED_AS_IT_IS)
		put(source, 1, "clock-frequency = <%d>;", wiring->speed);
	put(source, 1, "status = \"okay\";\n");
	put(source, 1, "oled@%x {", address);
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

char *overlay_source(const struct module *module, const struct wiring *wiring)
{
	bool parallel = wiring_is_parallel(wiring);
	GString *source = g_string_new(NULL);

	put(source, 0, "// %s, written by oledctl overlay", module->name);
	put(source, 0, "/dts-v1/;\n/plugin/;\n");
	if (wiring->pwm)
		put(source, 0, "&%s {\n\tstatus = \"okay\";\n};\n", wiring->pwm);
	if (parallel)
		put(source, 0, "&{/} {\n\toled {");
	else
		open_serial_bus(source, wiring);
	put(source, 2, "compatible = \"%s\";", module->compatible);
	if (parallel) {
		put_parallel_pins(source, wiring);
	} else if (wiring->bus == BUS_I2C) {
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
	put(source, 0, "\t};\n};");
	return g_string_free(source, FALSE);
}
