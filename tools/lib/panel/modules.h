/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MODULES_H
#define OLEDCTL_MODULES_H

#include <stdbool.h>

#define PROPERTY_FLAG (-1)

/* A devicetree property of one cell or, with the value PROPERTY_FLAG, of none. */
struct property {
	const char *name;
	int value;
};

struct module {
	const char *name;
	const char *compatible;
	int max_spi_hz;
	bool has_3wire_spi;
	int columns;				/* of the chip's RAM, that the glass shows */
	const char *description;
	/*
	 * As the stock drivers' binding spells it, with the width and height first and an empty
	 * one last. It is NULL for a chip that they do not know.
	 */
	const struct property *glass;
	bool needs_reset;			/* even on I2C */
	bool needs_pwm;
};

/* It ends with an empty row. */
extern const struct module modules[];

const char *module_chip(const struct module *module);
const struct module *module_find(const char *name);
const struct module *module_by_compatible(const char *compatible);

#endif
