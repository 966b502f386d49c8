/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_WIRING_H
#define OLEDCTL_RUN_WIRING_H

#include "lib/panel/panel.h"
#include "run/bus/gpio_chips.h"

enum pin { PIN_DC, PIN_RESET, PIN_CS, PIN_COUNT };

/* Where the program finds the stand-in for one panel. The strings are interned. */
struct wiring {
	const char *panel_name;	/* or NULL, for whichever comes */
	const char *i2c_node;	/* that the program opens */
	const char *real_node;	/* where other addresses go, or NULL if it is not on I2C */
	int address;		/* that the program expects */
	int panel_address;	/* on the real bus, or -1 */
	const char *spi_node;	/* or NULL */
	struct gpio_line lines[PIN_COUNT];
	struct wiring *next;
};

/* What the user has said of it. Each may be -1 or NULL. */
struct wiring_options {
	int bus, address;
	const char *spi;
	const char *lines[PIN_COUNT];
};

struct wiring *wiring_choose(const char *panel_name, const struct panel *panel,
			     const struct wiring_options *options);
void wiring_add_other_panels(struct wiring *chosen);

#endif
