// SPDX-License-Identifier: GPL-2.0-only
/* The devicetree source that describes a module and its wires. */
#include "setup/overlay.h"

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1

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

static void put_pin(GString *source, const struct wiring *wiring, const char *name, int pin,
		    int polarity)
{
	if (pin != NO_PIN)
		put(source, 2, "%s-gpios = <&%s %d %d>;", name, wiring->gpio, pin, polarity);
}

static void open_serial_bus(GString *source, const struct wiring *wiring)
{
	bool i2c = wiring->bus == BUS_I2C;
	int address = i2c ? wiring->address : wiring->chip_select;

	/* A Raspberry Pi gives both chip selects to spidev. */
	if (!i2c && !wiring->controller && address < 2)
		put(source, 0, "&spidev%d {\n\tstatus = \"disabled\";\n};\n", address);
	put(source, 0, "&%s {", wiring->controller ?: i2c ? "i2c1" : "spi0");
	put(source, 1, "#address-cells = <1>;");
	put(source, 1, "#size-cells = <0>;");
	if (i2c)
		put(source, 1, "clock-frequency = <%d>;", wiring->speed);
	put(source, 1, "status = \"okay\";\n");
	put(source, 1, "oled@%x {", address);
}

static void put_parallel_pins(GString *source, const struct wiring *wiring)
{
	for (int i = 0; i < DATA_PINS; i++)
		put(source, i ? 3 : 2, "%s<&%s %d %d>%c", i ? "   " : "db-gpios = ", wiring->gpio,
		    wiring->data[i], GPIO_ACTIVE_HIGH, i == DATA_PINS - 1 ? ';' : ',');
	put_pin(source, wiring, "cs", wiring->chip_select, GPIO_ACTIVE_LOW);
	if (wiring->bus == BUS_8080) {
		put_pin(source, wiring, "wr", wiring->strobe, GPIO_ACTIVE_LOW);
		put_pin(source, wiring, "rd", wiring->read, GPIO_ACTIVE_LOW);
	} else {
		put_pin(source, wiring, "enable", wiring->strobe, GPIO_ACTIVE_HIGH);
		put_pin(source, wiring, "rw", wiring->read, GPIO_ACTIVE_HIGH);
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
	bool parallel = wiring->bus == BUS_8080 || wiring->bus == BUS_6800;
	GString *source = g_string_new(NULL);

	put(source, 0, "// %s, written by oledctl overlay", module->name);
	put(source, 0, "/dts-v1/;\n/plugin/;\n");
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
	put_pin(source, wiring, "dc", wiring->dc, GPIO_ACTIVE_HIGH);
	put_pin(source, wiring, "reset", wiring->reset, GPIO_ACTIVE_LOW);
	if (wiring->rotation)
		put(source, 2, "rotation = <%d>;", wiring->rotation);
	put_properties(source, module->properties);
	put(source, 0, "\t};\n};");
	return g_string_free(source, FALSE);
}
