/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_OVERLAY_H
#define OLEDCTL_OVERLAY_H

#include <glib.h>
#include <stdbool.h>

#include "lib/panel/modules.h"
#include "setup/overlay/buttons.h"
#include "setup/overlay/pins.h"

#define DATA_PINS	8
#define SPEED_AS_IT_IS	0
#define I2C_USUAL_HZ	400000
#define I2C_USUAL_ADDRESS 0x3c
#define HALF_SECOND_US	500000
#define BUSES		"i2c|spi|spi-3wire|8080|6800|i2c-gpio"

enum bus { BUS_I2C, BUS_SPI, BUS_SPI_3WIRE, BUS_8080, BUS_6800, BUS_I2C_GPIO };

enum {
	PIN_DC, PIN_RESET, PIN_CS, PIN_STROBE, PIN_READ, PIN_SDA, PIN_SCL,
	PIN_ENCODER_A, PIN_ENCODER_B, PIN_D0,
	PIN_BUTTONS = PIN_D0 + DATA_PINS, PIN_COUNT = PIN_BUTTONS + BUTTON_COUNT
};

struct node;

struct wiring {
	int bus;		/* enum bus */
	const char *controller;	/* its label, or NULL for a Raspberry Pi's usual one */
	char **pin_groups;	/* the labels for its pinctrl-0, or NULL */
	int address, speed, rotation;
	/* What the user chose, although it may be the default. */
	struct { bool bus, controller, address, chip_select, speed, rotation; } given;
	int chip_select;	/* SPI's number */
	struct pin pins[PIN_COUNT];
	const char *pwm;	/* the label of the PWM controller, or NULL */
	int pwm_channel;
	struct property *properties;	/* of the module and the user; ends with an empty one */
	bool has_pi_pins;	/* some were not named, but are a Raspberry Pi's by default */
	const char *neighbour;	/* on the I2C bus, although no devicetree has it; or NULL */

	/* What the board needs besides. Nodes are named as an overlay refers to them. */
	const char *mux, *mux_parent;	/* to turn on, if the bus is a channel of a mux */
	const char *displaced;		/* to turn off, if i2c-gpio takes its pins */
	bool needs_pi_chip_selects;
	bool buttons_are_polled;
	/* The names of these nodes, if not the usual ones. */
	const char *buttons_node, *encoder_node, *parallel_node;
};

static inline bool wiring_is_parallel(const struct wiring *wiring)
{
	return wiring->bus == BUS_8080 || wiring->bus == BUS_6800;
}

static inline bool wiring_is_i2c(const struct wiring *wiring)
{
	return wiring->bus == BUS_I2C || wiring->bus == BUS_I2C_GPIO;
}

/* Or else the bus is made of GPIO lines. */
static inline bool wiring_has_controller(const struct wiring *wiring)
{
	return !wiring_is_parallel(wiring) && wiring->bus != BUS_I2C_GPIO;
}

static inline int i2c_gpio_delay_us(int hz)
{
	return (HALF_SECOND_US - 1) / hz + 1;
}

bool wiring_has_buttons(const struct wiring *wiring);
const char *wiring_controller(const struct wiring *wiring);
const char *wiring_gpio_bus_name(const struct wiring *wiring);
const char *wiring_encoder_name(const struct wiring *wiring);
char *overlay_source(const struct module *module, const struct wiring *wiring);

GString *overlay_compile(const char *source);
bool overlay_mentions(const char *path, const char *text);
const struct node *overlay_read_panel(const char *path);
bool overlay_is_ours(const char *path);
bool names_our_chip(const char *text);

#endif
