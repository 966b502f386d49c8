/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_WIRING_H
#define OLEDCTL_WIRING_H

#include "setup/overlay/boards.h"

#define UNSET (-1)

/* The options that are text until the bus is known. */
struct wiring_words {
	const char *gpio, *pinctrl, *cs, *data, *pwm, *encoder;
	char *properties, *buttons;
};

void wiring_check_name(const char *option, const char *name, const char *pattern);
void wiring_apply_board(struct wiring *wiring, const struct board *board, bool with_buttons);
void wiring_complete(struct wiring *wiring, const struct module *module,
		     const struct wiring_words *words);

#endif
