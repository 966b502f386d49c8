// SPDX-License-Identifier: GPL-2.0-only
/* The modules that are sold, and the properties that describe each to the driver. */
#include <glib.h>

#include "lib/panel/modules.h"

#define MHZ 1000000

/* Compatible, fastest SPI clock, and whether the chip has 3-wire SPI. */
#define SSD1305		"solomon,ssd1305", 4 * MHZ, false
#define SSD1306		"solomon,ssd1306", 10 * MHZ, true
#define SSD1306B	"solomon,ssd1306b", 10 * MHZ, true
#define SSD1307		"solomon,ssd1307", 10 * MHZ, true
#define SSD1312		"solomon,ssd1312", 4 * MHZ, false
#define SSD1309		"solomon,ssd1309", 10 * MHZ, true
#define SSD1315		"solomon,ssd1315", 10 * MHZ, true
#define SH1106		"sinowealth,sh1106", 4 * MHZ, true
#define SH1106_72X40	"sinowealth,sh1106-72x40", 4 * MHZ, true
#define SH1107(module)	"sinowealth,sh1107" module, 4 * MHZ, true
#define CH1115		"chipwealth,ch1115", 4 * MHZ, false
#define CH1116		"chipwealth,ch1116", 4 * MHZ, false

#define UPRIGHT(width, height, first_column, ...) ((const struct property[]){	\
	{ "solomon,width", width },						\
	{ "solomon,height", height },						\
	{ "solomon,col-offset", first_column },					\
	{ "solomon,page-offset", 0 },						\
	{ "solomon,com-invdir", PROPERTY_FLAG }, ##__VA_ARGS__, {} })
#define COM_SEQ		{ "solomon,com-seq", PROPERTY_FLAG }
#define INTERNAL_IREF	{ "solomon,internal-iref-microamp", 30 }

/* The first of each chip is its common module, which the driver knows by the chip alone. */
const struct module modules[] = {
	{ "ssd1306-128x64", SSD1306, 128, "0.96 inch", UPRIGHT(128, 64, 0) },
	{ "ssd1306-128x32", SSD1306, 128, "0.91 inch", UPRIGHT(128, 32, 0, COM_SEQ) },
	{ "ssd1306-96x16", SSD1306, 96, "0.69 inch", UPRIGHT(96, 16, 0, COM_SEQ) },
	{ "ssd1306-64x48", SSD1306, 64, "0.66 inch", UPRIGHT(64, 48, 32) },
	{ "ssd1306-64x32", SSD1306, 64, "0.49 inch", UPRIGHT(64, 32, 32) },
	{ "ssd1306-72x40", SSD1306, 72, "0.42 inch", UPRIGHT(72, 40, 28, INTERNAL_IREF) },
	{ "ssd1306b-128x64", SSD1306B, 128, "0.96 inch", UPRIGHT(128, 64, 0) },
	{ "ssd1306b-72x40", SSD1306B, 72, "0.42 inch", UPRIGHT(72, 40, 28, INTERNAL_IREF) },
	{ "ssd1315-128x64", SSD1315, 128, "0.96 inch", UPRIGHT(128, 64, 0) },
	{ "ssd1315-72x40", SSD1315, 72, "0.42 inch", UPRIGHT(72, 40, 28, INTERNAL_IREF) },
	{ "sh1106-128x64", SH1106, 128, "1.3 inch, often sold as an SSD1306",
	  UPRIGHT(128, 64, 2) },
	{ "sh1106-72x40", SH1106_72X40, 72, "0.42 inch, the other kind" },
	{ "sh1107-128x128", SH1107(""), 128, "1.12 or 1.5 inch" },
	{ "sh1107-waveshare", SH1107("-waveshare"), 128, "128x128, Waveshare's 1.5 inch (B)" },
	{ "sh1107-128x64", SH1107("-128x64"), 64, "1.3 inch, such as Adafruit's FeatherWing" },
	{ "sh1107-m5stack", SH1107("-m5stack"), 64, "64x128, M5Stack's Unit OLED" },
	{ "sh1107-80x128", SH1107("-80x128"), 80, "0.78 inch" },
	{ "ch1115-128x64", CH1115, 128, "1.09 inch" },
	{ "ch1116-128x64", CH1116, 128, "1.3 inch" },
	{ "ssd1312-128x64", SSD1312, 128, "mirrored if taken for an SSD1306" },
	{ "ssd1307-128x39", SSD1307, 128, "needs a PWM output", UPRIGHT(128, 39, 0),
	  .needs_pwm = true },
	{ "ssd1309-128x64", SSD1309, 128, "2.42 inch; wire its reset pin", UPRIGHT(128, 64, 0),
	  .needs_reset = true },
	{ "ssd1305-128x32", SSD1305, 128, "2.23 inch", UPRIGHT(128, 32, 4) },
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

/* Return the first module that has this compatible, or NULL. */
const struct module *module_by_compatible(const char *compatible)
{
	for (const struct module *module = modules; module->name; module++)
		if (!g_strcmp0(compatible, module->compatible))
			return module;
	return NULL;
}
