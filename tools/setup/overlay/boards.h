/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BOARDS_H
#define OLEDCTL_BOARDS_H

#include "setup/overlay/overlay.h"

/* A HAT or a case for a Raspberry Pi. Pins are its GPIO numbers, as the options take them. */
struct board {
	const char *name, *description;
	const char *module;
	enum bus bus;
	const char *dc, *reset;
	int rotation;
	const char *buttons;	/* as --button takes them; NULL for none */
	const char *neighbour;	/* what else is on its I2C bus, unknown to the devicetree */
	const char *caveat;	/* what the user must check */
};

const struct board *board_find(const char *name);
void boards_print(void);

#endif
