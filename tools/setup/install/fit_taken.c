// SPDX-License-Identifier: GPL-2.0-only
/* Whether a pin, the address or the chip select is another device's, and whose. */
#include "lib/report.h"
#include "setup/devicetree/pin_users.h"
#include "setup/install/bus.h"
#include "setup/install/fit.h"

/* A panel sends nothing back, so some boards for a Raspberry Pi put D/C on MISO. */
#define PI_MISO "GPIO 9"

/* What an overlay of ours brings is in the running tree too, unless it is the one we replace. */
static bool is_being_replaced(const struct node *node)
{
	for (; node; node = node->parent)
		if (!node->overlay &&
		    (node_is_panel(node) || g_str_has_prefix(node->name, "oled-buttons") ||
		     g_str_has_prefix(node->name, "oled-encoder") ||
		     g_str_has_prefix(node->name, "oled-i2c")))
			return true;
	return false;
}

static void check_address(const struct wiring *wiring, const struct node *bus)
{
	bool i2c = wiring_is_i2c(wiring);
	int address = i2c ? wiring->address : wiring->chip_select;

	for (const GList *link = bus ? bus->children : NULL; link; link = link->next) {
		const struct node *child = link->data;

		/* Our overlay for a Raspberry Pi's usual SPI turns its spidev off. */
		if (!node_is_on(child) || is_being_replaced(child) ||
		    (!wiring->controller && node_mentions(child, "compatible", "spidev")))
			continue;
		for (int i = 0; node_cell(child, "reg", i) >= 0; i++)
			if (node_cell(child, "reg", i) == address)
				die("%s %#x of %s belongs to %s; choose another, or remove %s\n%s",
				    i2c ? "address" : "chip select", address,
				    bus->label ?: bus->name, node_title(child),
				    "that device's overlay", UNCHANGED);
	}
}

/* Return the pins that the bus will have. */
static GList *pins_of_bus(const struct wiring *wiring, const struct route *route)
{
	GList *pins = NULL;

	if (!wiring_has_controller(wiring))
		return NULL;
	if (route->mux)
		return g_list_concat(pins_of_device(route->mux), pins_of_device(route->controller));
	if (!wiring->pin_groups)
		return pins_of_device(route->bus);
	for (char **label = wiring->pin_groups; *label; label++)
		pins = g_list_concat(pins, pins_of_group(devicetree_by_label(*label)));
	return g_list_concat(pins, pins_of_gpios(route->bus));
}

static GList *add_named_pins(GList *bus_pins, const struct wiring *wiring)
{
	for (int i = 0; i < PIN_COUNT; i++) {
		const char *pin = wiring->pins[i].name ? pin_title(&wiring->pins[i]) : NULL;
		bool may_share = !g_strcmp0(pin, PI_MISO) && !wiring_is_i2c(wiring);

		if (pin && !may_share && g_list_find(bus_pins, pin))
			die("%s belongs to the panel's own bus, %s; choose another pin\n" UNCHANGED,
			    pin, wiring_controller(wiring));
		if (pin)
			bus_pins = g_list_append(bus_pins, (char *)pin);
	}
	return bus_pins;
}

static const char *cure_for(const char *pin, const struct node *holder, const struct wiring *wiring)
{
	struct route route = bus_route(wiring);
	g_autoptr(GList) bus_pins = pins_of_bus(wiring, &route);
	g_autofree char *cure = NULL;

	if (!wiring_is_i2c(wiring) || !node_mentions(holder, "compatible", "i2c-gpio")) {
		if (g_list_find(bus_pins, pin))
			cure = fit_suggest_other_groups(wiring);
		return g_intern_string(cure ?: "choose other pins, or turn that off and reboot");
	}
	if (holder->overlay)
		return "to put this panel on that bus too, give --bus i2c-gpio and the same pins";
	if (!holder->label)
		return "remove that overlay and reboot; --bus i2c-gpio makes such a bus";
	cure = g_strdup_printf("to put the panel on that bus, give --controller %s", holder->label);
	return g_intern_string(cure);
}

static void check_devices(const struct wiring *wiring, const struct route *route, GList *wanted)
{
	for (const GList *link = devicetree_nodes(); link; link = link->next) {
		const struct node *node = link->data;
		g_autoptr(GList) pins = NULL;

		if (node == route->bus || node == route->mux || node == route->controller ||
		    (node->label && !g_strcmp0(node->label, wiring->displaced)) ||
		    !node_is_enabled(node) || is_being_replaced(node))
			continue;
		pins = pins_of_device(node);
		for (const GList *pin = pins; pin; pin = pin->next)
			if (g_list_find(wanted, pin->data))
				die("%s belongs to %s; %s\n" UNCHANGED, (char *)pin->data,
				    node_title(node), cure_for(pin->data, node, wiring));
	}
}

static void check_displaced(const struct wiring *wiring)
{
	const struct node *bus = devicetree_label_or_stub(wiring->displaced);
	const struct node *device = bus_device(bus, true);

	if (device && node_is_enabled(bus))
		die("%s belongs to %s, which %s needs; wire the panel to other pins, and %s\n%s",
		    pin_title(&wiring->pins[PIN_SDA]), wiring->displaced, node_title(device),
		    "name them with --sda and --scl", UNCHANGED);
}

void fit_check_nothing_is_taken(const struct wiring *wiring)
{
	struct route route = bus_route(wiring);
	g_autoptr(GList) wanted = add_named_pins(pins_of_bus(wiring, &route), wiring);

	check_address(wiring, route.bus);
	if (route.mux)
		check_address(wiring, route.controller);
	if (wiring->displaced)
		check_displaced(wiring);
	check_devices(wiring, &route, wanted);
}
