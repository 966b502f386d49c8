// SPDX-License-Identifier: GPL-2.0-only
/* The boards that carry a panel, as their makers' own programs drive them. */
#include <stdio.h>

#include "lib/report.h"
#include "setup/overlay/boards.h"

static const struct board boards[] = {
	{ "adafruit-pioled", "Adafruit PiOLED, 128x32", "ssd1306-128x32" },
	{ "adafruit-bonnet", "Adafruit OLED Bonnet, 128x64, with keys", "ssd1306",
	  .buttons = "a=5,b=6,up=17,down=22,left=27,right=23,press=4" },
	{ "waveshare-1.3", "Waveshare 1.3 inch OLED HAT, with keys", "sh1106", BUS_SPI, "24", "25",
	  .rotation = 180,
	  .buttons = "a=21,b=20,c=16,up=6,down=19,left=5,right=26,press=13",
	  .caveat = "clones of this HAT differ; other options override its settings" },
	{ "waveshare-2.23", "Waveshare 2.23 inch OLED HAT", "ssd1305", BUS_SPI, "24", "25",
	  .caveat = "this HAT's pins are unconfirmed; if it stays dark, give --dc and --reset" },
	{ "pironman-5", "SunFounder Pironman 5", "ssd1306", .neighbour = "the case's controller" },
	/* Its GPIO 4 carries pulses from its controller, and is no key. */
	{ "argon-eon", "Argon EON", "ssd1306", .neighbour = "the case's fan",
	  .caveat = "if the picture is upside down, add --rotation 180" },
	{}
};

const struct board *board_find(const char *name)
{
	for (const struct board *board = boards; board->name; board++)
		if (!g_ascii_strcasecmp(name, board->name))
			return board;
	die_usage("unknown board '%s'; oledctl overlay --list-boards lists them", name);
}

void boards_print(void)
{
	for (const struct board *board = boards; board->name; board++)
		printf("%-17s %s\n", board->name, board->description);
}
