// SPDX-License-Identifier: GPL-2.0-only
/* The modules that are sold, and the properties that describe each to the driver. */
#include <glib.h>

#include "setup/modules.h"

#define MHZ 1000000

/* Compatible, fastest SPI clock, and whether the chip has 3-wire SPI. */
#define SSD1305		"solomon,ssd1305", 4 * MHZ, false
#define SSD1306		"solomon,ssd1306", 10 * MHZ, true
#define SSD1306B	"solomon,ssd1306b", 10 * MHZ, true
#define SSD1309		"solomon,ssd1309", 10 * MHZ, true
#define SSD1315		"solomon,ssd1315", 10 * MHZ, true
#define SH1106		"sinowealth,sh1106", 4 * MHZ, true

#define PROPERTIES(...)	((const struct property[]){ __VA_ARGS__, {} })
#define UPRIGHT(width, height, first_column)		\
	{ "solomon,width", width },			\
	{ "solomon,height", height },			\
	{ "solomon,col-offset", first_column },		\
	{ "solomon,page-offset", 0 },			\
	{ "solomon,com-invdir", PROPERTY_FLAG }
#define COM_SEQ		{ "solomon,com-seq", PROPERTY_FLAG }
#define INTERNAL_IREF	{ "solomon,internal-iref-microamp", 30 }

/* The first of each chip is its common module, which the driver knows by the chip alone. */
const struct module modules[] = {
	{ "ssd1306-128x64", SSD1306, "0.96 inch" },
	{ "ssd1306-128x32", SSD1306, "0.91 inch", PROPERTIES(UPRIGHT(128, 32, 0), COM_SEQ) },
	{ "ssd1306-96x16", SSD1306, "0.69 inch", PROPERTIES(UPRIGHT(96, 16, 0), COM_SEQ) },
	{ "ssd1306-64x48", SSD1306, "0.66 inch", PROPERTIES(UPRIGHT(64, 48, 32)) },
	{ "ssd1306-64x32", SSD1306, "0.49 inch", PROPERTIES(UPRIGHT(64, 32, 32)) },
	{ "ssd1306b-128x64", SSD1306B, "0.96 inch" },
	{ "ssd1306b-72x40", SSD1306B, "0.42 inch", PROPERTIES(UPRIGHT(72, 40, 28), INTERNAL_IREF) },
	{ "ssd1315-128x64", SSD1315, "0.96 inch" },
	{ "ssd1315-72x40", SSD1315, "0.42 inch", PROPERTIES(UPRIGHT(72, 40, 28), INTERNAL_IREF) },
	{ "sh1106-128x64", SH1106, "1.3 inch, often sold as an SSD1306" },
	{ "ssd1309-128x64", SSD1309, "2.42 inch; wire its reset pin", .needs_reset = true },
	{ "ssd1305-128x32", SSD1305, "2.23 inch" },
	{}
};

/* Return the compatible without its vendor, such as "ssd1306". */
const char *module_chip(const struct module *module)
{
	return strchr(module->compatible, ',') + 1;
}

/* Return the module of that name, or the common module of that chip, or NULL. */
const struct module *module_find(const char *name)
{
	for (const struct module *module = modules; module->name; module++)
		if (!g_ascii_strcasecmp(name, module->name) ||
		    !g_ascii_strcasecmp(name, module_chip(module)))
			return module;
	return NULL;
}
