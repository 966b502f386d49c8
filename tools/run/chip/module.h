/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_MODULE_H
#define OLEDCTL_RUN_MODULE_H

#include <glib.h>
#include <stdbool.h>

#define RAM_PAGES	8
#define RAM_ROWS	64
#define SSD1306_COLUMNS	128
#define SH1106_COLUMNS	132

/* How the glass of the stand-in is wired to its chip. */
struct module {
	int width, height;
	int first_column;	/* of an SSD1306, upright */
	guint8 com_pins;	/* the argument of DA that suits the glass */
};

struct module module_of_size(int width, int height);

#endif
