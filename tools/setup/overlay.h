/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_OVERLAY_H
#define OLEDCTL_OVERLAY_H

#include <glib.h>
#include <stdbool.h>

#include "setup/modules.h"

#define NO_PIN		(-1)
#define DATA_PINS	8

enum bus { BUS_I2C, BUS_SPI, BUS_SPI_3WIRE, BUS_8080, BUS_6800 };

struct wiring {
	int bus;		/* enum bus */
	const char *controller;	/* its label, or NULL for a Raspberry Pi's usual one */
	const char *gpio;	/* the label of the GPIO controller */
	int address, speed, rotation;
	int chip_select;	/* SPI's number, or the parallel bus's pin */
	int dc, reset, strobe, read;
	int data[DATA_PINS];
};

char *overlay_source(const struct module *module, const struct wiring *wiring);
GBytes *overlay_compile(const char *source);
void overlay_install(const char *source, const char *name, const char *boot);

#endif
