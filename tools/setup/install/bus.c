// SPDX-License-Identifier: GPL-2.0-only
/* The panel's bus in the board's devicetree, and what else the overlay must do for it to work. */
#include "setup/devicetree/pin_users.h"
#include "setup/install/bus.h"

/* Pin groups have such names too, but no address, clock or compatible. */
bool bus_is_controller(const struct node *node, bool i2c)
{
	return g_regex_match_simple(i2c ? "i2c|twi" : "spi", node->name, G_REGEX_RAW, 0) &&
	       (strchr(node->name, '@') || node_has(node, "compatible") ||
		node_has(node, "#address-cells"));
}

struct route bus_route(const struct wiring *wiring)
{
	struct route route = {};
	const struct node *above;

	if (wiring_is_parallel(wiring))
		return route;
	if (wiring->bus == BUS_I2C_GPIO)
		route.bus = node_find(devicetree_by_path("/"), wiring_gpio_bus_name(wiring));
	else
		route.bus = devicetree_label_or_stub(wiring_controller(wiring));
	route.controller = route.bus;
	if (wiring->bus != BUS_I2C || node_has(route.bus, "compatible"))
		return route;

	/* A mux is worked by pins and names its parent, or it is a chip on its parent. */
	above = route.bus->parent;
	if (node_has(above, "i2c-parent"))
		route.controller = devicetree_by_phandle(node_cell(above, "i2c-parent", 0));
	else if (node_has(above, "reg") && above->parent && bus_is_controller(above->parent, true))
		route.controller = above->parent;
	route.controller = route.controller ?: route.bus;
	if (route.controller != route.bus)
		route.mux = above;
	return route;
}

/* Return a device of the bus that is on, or NULL. The panel that we replace never counts. */
const struct node *bus_device(const struct node *bus, bool panels_too)
{
	for (const GList *link = bus ? bus->children : NULL; link; link = link->next) {
		const struct node *child = link->data;

		if (strchr(child->name, '@') && node_is_on(child) &&
		    (!node_is_panel(child) || (panels_too && child->overlay)))
			return child;
	}
	return NULL;
}

/* Return a device, other than a panel, that runs on the same clock, or NULL. */
const struct node *bus_neighbour(const struct route *route)
{
	const struct node *found;

	if (!route->mux)
		return bus_device(route->bus, false);
	for (const GList *channel = route->mux->children; channel; channel = channel->next) {
		found = bus_device(channel->data, false);
		if (found)
			return found;
	}
	return bus_device(route->controller, false);
}

/* Return how an overlay refers to a node. */
static const char *reference(const struct node *node)
{
	g_autofree char *path = g_strdup_printf("{%s}", node->path);

	return node->label ?: g_intern_string(path);
}

static void adapt_to_mux(struct wiring *wiring, bool is_debians_pi)
{
	static const char *const pi_channels[] = { "i2c0", "i2c_vc", "i2c_csi_dsi", NULL };
	const char *label = wiring_controller(wiring);
	struct route route = bus_route(wiring);

	if (route.mux) {
		wiring->mux = reference(route.mux);
		wiring->mux_parent = reference(route.controller);
	} else if (!devicetree_has_labels() && !is_debians_pi &&
		   g_strv_contains(pi_channels, label) &&
		   (devicetree_is_raspberry_pi() || strcmp(label, "i2c0"))) {
		/* A Pi 5 has no such mux, but has empty nodes for these labels. */
		wiring->mux = "i2c0mux";
		wiring->mux_parent = "i2c0if";
	}
}

/* The kernel's own devicetrees call it spi, and give it no pins, chip selects or spidev. */
static void adapt_pi_spi(struct wiring *wiring, bool is_debians_pi)
{
	bool is_upstream = devicetree_has_labels() ?
			   devicetree_by_label("spi") && !devicetree_by_label("spi0") :
			   is_debians_pi;
	bool is_usual = !wiring->controller || !strcmp(wiring->controller, "spi0");

	if (is_upstream && (is_usual || !strcmp(wiring->controller, "spi")) &&
	    !wiring->pin_groups && wiring->chip_select < 2) {
		wiring->controller = "spi";
		wiring->pin_groups = g_strsplit("spi0_gpio7", ",", 0);
	} else if (is_usual && wiring->chip_select < 2) {
		/* Its chip selects must be taken from spidev, however the bus was named. */
		wiring->controller = NULL;
	}
}

static bool has_our_pins(const struct node *node, const struct wiring *wiring)
{
	g_autoptr(GList) pins = pins_of_device(node);

	return g_list_find(pins, pin_title(&wiring->pins[PIN_SDA])) &&
	       g_list_find(pins, pin_title(&wiring->pins[PIN_SCL]));
}

/* A module that is wired to a controller's pins can stay there, if nothing else needs that. */
static void displace_controller(struct wiring *wiring)
{
	const struct pin *sda = &wiring->pins[PIN_SDA], *scl = &wiring->pins[PIN_SCL];

	if (!devicetree_has_labels()) {
		if (!strcmp(sda->controller, "gpio") && sda->line == 2 && scl->line == 3)
			wiring->displaced = "i2c1";
		return;
	}
	for (const GList *link = devicetree_nodes(); link; link = link->next) {
		const struct node *node = link->data;

		/* It may be off only because of the overlay that we replace. */
		if (node->label && bus_is_controller(node, true) &&
		    !node_mentions(node, "compatible", "i2c-gpio") &&
		    (!wiring->displaced || node_is_enabled(node)) && has_our_pins(node, wiring))
			wiring->displaced = node->label;
	}
}

/* Amlogic's GPIOs have no interrupts of their own. */
bool pin_lacks_interrupt(const struct pin *pin)
{
	const struct node *controller = devicetree_by_label(pin->controller);

	return controller && pin->bank == NO_BANK && !devicetree_is_raspberry_pi() &&
	       !node_has(controller, "interrupt-controller");
}

/* Nor have many of Allwinner's banks, but the devicetree does not tell which. */
bool pin_may_lack_interrupt(const struct pin *pin)
{
	return pin->name && (pin->bank != NO_BANK || pin_lacks_interrupt(pin));
}

/* Call this once the devicetree is loaded. */
void bus_adapt_wiring(struct wiring *wiring, bool is_debians_pi)
{
	/* Stubs must not be added while the nodes are gone through. */
	for (int i = 0; i < PIN_COUNT; i++)
		if (wiring->pins[i].name)
			devicetree_label_or_stub(wiring->pins[i].controller);
	for (int i = PIN_BUTTONS; i < PIN_COUNT; i++)
		if (pin_may_lack_interrupt(&wiring->pins[i]))
			wiring->buttons_are_polled = true;
	if (wiring->bus == BUS_I2C)
		adapt_to_mux(wiring, is_debians_pi);
	else if (wiring->bus == BUS_I2C_GPIO)
		displace_controller(wiring);
	else if (!wiring_is_parallel(wiring) && devicetree_is_raspberry_pi())
		adapt_pi_spi(wiring, is_debians_pi);
	/* Without cs-gpios, spi-bcm2835 drives the chip select high during a transfer. */
	wiring->needs_pi_chip_selects = wiring->pin_groups &&
		g_strv_contains((const char *const *)wiring->pin_groups, "spi0_gpio7");
}
