/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PINS_H
#define OLEDCTL_PINS_H

#include <stdbool.h>

#define NO_BANK		(-1)
#define MAX_PIN		1023

struct pin {
	const char *name;	/* as the user wrote it; NULL if the pin is not wired */
	const char *controller;	/* its label */
	int bank;		/* NO_BANK on a controller of two cells */
	int line;
};

void pin_parse(struct pin *pin, const char *option, const char *controller);
bool pin_make_name(struct pin *pin);
bool pin_equals(const struct pin *a, const struct pin *b);
char *pin_cells(const struct pin *pin, int flags);

#endif
