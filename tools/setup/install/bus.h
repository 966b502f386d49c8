/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BUS_H
#define OLEDCTL_BUS_H

#include "setup/devicetree/devicetree.h"
#include "setup/overlay/overlay.h"

/* How the panel's bus reaches its pins. A part that it lacks is NULL. */
struct route {
	const struct node *bus;
	const struct node *mux;		/* of which the bus is a channel */
	const struct node *controller;	/* the bus itself, or the one that the mux hangs on */
};

struct route bus_route(const struct wiring *wiring);
bool bus_is_controller(const struct node *node, bool i2c);
const struct node *bus_device(const struct node *bus, bool panels_too);
const struct node *bus_neighbour(const struct route *route);
bool pin_lacks_interrupt(const struct pin *pin);
bool pin_may_lack_interrupt(const struct pin *pin);
void bus_adapt_wiring(struct wiring *wiring, bool is_debians_pi);

#endif
