// SPDX-License-Identifier: GPL-2.0-only
/* From a wrong picture to the likely chip. troubleshooting.md has the same table. */
#include "lib/panel/symptoms.h"

const struct symptom symptoms[] = {
	{ "Mostly noise, with one band of 8 rows that changes",
	  "A chip with page mode only: an SH1106 sold as an SSD1306, a CH1116 or a CH1115",
	  "Install sh1106, then try ch1116 and ch1115", "sh1106" },
	{ "Shifted by 2 columns, with noise at one edge",
	  "An SH1106 or CH1116, which starts at column 2, taken for a CH1115, or the reverse",
	  "Install sh1106, ch1116 or ch1115", "sh1106" },
	{ "Shifted by 4 columns",
	  "An SSD1305 (2.23 inch), or a CH1116 that starts at column 4",
	  "Install ssd1305, or give --property col-offset=4", "ssd1305" },
	{ "Mirrored: the wedge is at the top right or the bottom left",
	  "An SSD1312, or a panel that is wired the other way round",
	  "Install ssd1312, or give --property flip-horizontal or flip-vertical", "ssd1312" },
	{ "Upside down: the wedge is at the bottom right",
	  "The module is mounted that way",
	  "Install it with --rotation 180" },
	{ "The wedge is striped or split",
	  "Interleaved rows: the wrong height, or the wrong solomon,com-seq",
	  "Install the module of that size, such as ssd1306-128x32, or give --property com-seq",
	  "ssd1306-128x32" },
	{ "A square or tall panel shows noise, or a part of the picture",
	  "An SH1107",
	  "Install sh1107, sh1107-128x64 or another of the sh1107 modules", "sh1107" },
	{ "A 72x40 panel (0.42 inch) is dark, shifted or noisy",
	  "Two kinds are sold that look alike: an SSD1306B or SSD1315, and an SH1106",
	  "Install ssd1306-72x40, then try sh1106-72x40", "ssd1306-72x40" },
	{ "An SH1107 is dark, although it answers",
	  "The module has no boost converter, and needs the chip's own",
	  "Install it with --property internal-vcc", "sh1107" },
	{}
};
