// SPDX-License-Identifier: GPL-2.0-only
/* The known modules, and the devicetree source that describes one of them. */
#include "setup/overlay.h"

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1

/* The first of each chip is its common module, which the driver knows by the chip alone. */
const struct module modules[] = {
	{ "ssd1306", 128, 64, "0.96 inch" },
	{ "ssd1306", 128, 32, "0.91 inch", .com_seq = true },
	{ "ssd1306", 96, 16, "0.69 inch", .com_seq = true },
	{ "ssd1306", 64, 48, "0.66 inch", .first_column = 32 },
	{ "ssd1306", 64, 32, "0.49 inch", .first_column = 32 },
	{ "ssd1306b", 128, 64, "0.96 inch" },
	{ "ssd1306b", 72, 40, "0.42 inch", .first_column = 28, .internal_iref = true },
	{ "ssd1315", 128, 64, "0.96 inch" },
	{ "ssd1315", 72, 40, "0.42 inch", .first_column = 28, .internal_iref = true },
	{ "sh1106", 128, 64, "1.3 inch, often sold as an SSD1306" },
	{ "ssd1309", 128, 64, "2.42 inch; wire its reset pin" },
	{ "ssd1305", 128, 32, "2.23 inch" },
	{}
};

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

static void put_glass(GString *source, const struct module *module)
{
	if (module == modules || strcmp(module->chip, module[-1].chip))
		return;
	put(source, 2, "solomon,width = <%d>;", module->width);
	put(source, 2, "solomon,height = <%d>;", module->height);
	put(source, 2, "solomon,col-offset = <%d>;", module->first_column);
	put(source, 2, "solomon,page-offset = <0>;");
	put(source, 2, "solomon,com-invdir;");
	if (module->com_seq)
		put(source, 2, "solomon,com-seq;");
	if (module->internal_iref)
		put(source, 2, "solomon,internal-iref-microamp = <30>;");
}

char *overlay_source(const struct module *module, const struct wiring *wiring)
{
	bool parallel = wiring->bus == BUS_8080 || wiring->bus == BUS_6800;
	GString *source = g_string_new(NULL);

	put(source, 0, "// %s-%dx%d, written by oledctl overlay",
	    module->chip, module->width, module->height);
	put(source, 0, "/dts-v1/;\n/plugin/;\n");
	if (parallel)
		put(source, 0, "&{/} {\n\toled {");
	else
		open_serial_bus(source, wiring);
	put(source, 2, "compatible = \"%s,%s\";",
	    strcmp(module->chip, "sh1106") ? "solomon" : "sinowealth", module->chip);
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
	put_glass(source, module);
	put(source, 0, "\t};\n};");
	return g_string_free(source, FALSE);
}
