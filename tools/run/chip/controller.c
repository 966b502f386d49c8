// SPDX-License-Identifier: GPL-2.0-only
/* The chips that the driver knows, as far as a program can tell them apart. */
#include "run/chip/controller.h"

#define BOTH		(COM_ALTERNATING | COM_SWAPPED)
#define USUAL_FRAMES	{ 5, 64, 128, 256, 3, 4, 25, 2 }

/*
 * Programs for an SSD1306 meet its later kinds under that name, so it takes their range of
 * columns. Those for an SH1106 send the SSD1306's scroll set-ups, so it skips as many bytes.
 */
const struct controller controllers[CONTROLLERS] = {
	[SSD1305] = { "ssd1305", SSD1305, 132, 8, BOTH, false, "HPTQ", "HPTQV",
		      { 6, 32, 64, 128, 3, 4, 2 } },
	[SSD1306] = { "ssd1306", SSD1306, 128, 8, BOTH, false, "-PTQXY", "-PTQV", USUAL_FRAMES },
	[SSD1306B] = { "ssd1306b", SSD1306, 128, 8, BOTH, false, "-PTQXY", "-PTQV", USUAL_FRAMES },
	[SSD1307] = { "ssd1307", SSD1306, 128, 8, BOTH, false, "-PTQ--", "-PTQV", USUAL_FRAMES },
	[SSD1309] = { "ssd1309", SSD1306, 128, 8, BOTH, true, "-PTQ-XY", "HPTQVXY",
		      { 5, 64, 128, 256, 2, 3, 4, 1 } },
	[SSD1312] = { "ssd1312", SSD1306, 128, 8, 0, true, "-PTQXY", "-PTQV", USUAL_FRAMES },
	[SSD1315] = { "ssd1315", SSD1306, 128, 8, BOTH, false, "-PTQXY", "HPTQVXY",
		      { 6, 32, 64, 128, 3, 4, 5, 2 } },
	[SH1106] = { "sh1106", SH1106, 132, 8, COM_ALTERNATING, false, "------", "-----" },
	[SH1107] = { "sh1107", SH1107, 128, 16, 0, false, "", "" },
	[CH1115] = { "ch1115", SH1106, 128, 8, 0, false, "---", "" },
	[CH1116] = { "ch1116", SH1106, 132, 8, 0, false, "------", "-----" },
};

/* Return ANY_CONTROLLER if there is none of that name. */
enum controller_id controller_named(const char *name)
{
	enum controller_id id = 0;

	while (id < CONTROLLERS && g_ascii_strcasecmp(name, controllers[id].name))
		id++;
	return id;
}
