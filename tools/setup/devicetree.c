// SPDX-License-Identifier: GPL-2.0-only
/* The running devicetree, and whether an overlay for some wiring would fit it. */
#include "panel/root.h"
#include "setup/devicetree.h"
#include "support/files.h"
#include "support/report.h"

const char *devicetree_root(void)
{
	return root_path("/sys/firmware/devicetree/base");
}

static const char *symbols(void)
{
	return root_path("/sys/firmware/devicetree/base/__symbols__");
}

bool devicetree_has_labels(void)
{
	return g_file_test(symbols(), G_FILE_TEST_IS_DIR);
}

/* Return the folder of the node with that label, or NULL. */
static const char *find_node(const char *label)
{
	g_autofree char *path = attribute_read(symbols(), label);

	return path && *path == '/' ? root_path("/sys/firmware/devicetree/base%s", path) : NULL;
}

/* Return the first cell of a property, or -1. */
long devicetree_cell(const char *node, const char *property)
{
	g_autofree char *path = g_build_filename(node, property, NULL);
	g_autofree guint32 *cells = NULL;
	gsize size;

	if (!g_file_get_contents(path, (char **)&cells, &size, NULL) || size < sizeof(*cells))
		return -1;
	return GUINT32_FROM_BE(*cells);
}

/* Return the labels that match a regular expression, with commas, or NULL. */
char *devicetree_list_labels(const char *pattern)
{
	g_auto(GStrv) paths = find_paths(symbols(), "*");
	GString *labels = g_string_new(NULL);

	for (char **path = paths; *path; path++) {
		const char *label = strrchr(*path, '/') + 1;

		if (g_regex_match_simple(pattern, label, G_REGEX_RAW, 0))
			g_string_append_printf(labels, "%s%s", labels->len ? ", " : "", label);
	}
	return g_string_free(labels, !labels->len);
}

/* Return the labels that look like controllers of this bus, or NULL. */
char *devicetree_bus_labels(const struct wiring *wiring)
{
	return devicetree_list_labels(wiring->bus == BUS_I2C ? "^(r_)?(i2c|twi)_?(\\d*|AO|[A-D])$" :
							       "^(r_)?(ec)?spi(cc)?\\d*$");
}

long devicetree_bus_cell(const struct wiring *wiring, const char *property)
{
	const char *bus = find_node(wiring_controller(wiring));

	return bus ? devicetree_cell(bus, property) : -1;
}

/* Return the name of a device on the bus that is no panel, at that address or at any (-1). */
char *devicetree_bus_neighbour(const struct wiring *wiring, long address)
{
	const char *bus = find_node(wiring_controller(wiring));
	g_auto(GStrv) children = bus ? find_paths(bus, "*@*") : NULL;

	for (char **child = children; child && *child; child++) {
		g_autofree char *compatible = attribute_read(*child, "compatible");
		g_autofree char *status = attribute_read(*child, "status");

		/* Our overlay for a Raspberry Pi's usual SPI turns its spidev off. */
		if (!wiring->controller && !g_strcmp0(compatible, "spidev"))
			continue;
		if ((!status || g_str_has_prefix(status, "ok")) && !names_our_chip(compatible) &&
		    (address < 0 || devicetree_cell(*child, "reg") == address))
			return g_path_get_basename(*child);
	}
	return NULL;
}

G_GNUC_NORETURN static void die_no_label(const char *label, const char *option, char *others)
{
	die("the running devicetree has no label '%s'; for %s it has %s", label, option,
	    others ?: "none that is usual");
}

static void check_pin(const struct pin *pin)
{
	const char *node = find_node(pin->controller);
	long cells;

	if (!node)
		die("the running devicetree has no label '%s' for pin %s; %s", pin->controller,
		    pin->name, find_node("pio") ? "name the pins of this board as in PC6" :
		    "name the GPIO controller with --gpio, or a Rockchip pin as in GPIO3_B5");
	cells = devicetree_cell(node, "#gpio-cells");
	if (cells < 0)
		die("'%s' is no GPIO controller in the running devicetree", pin->controller);
	if (cells != (pin->bank == NO_BANK ? 2 : 3))
		die("pin %s does not fit '%s', which takes %ld cells; %s", pin->name,
		    pin->controller, cells, cells == 3 ? "name it as in PC6" : "give its number");
}

static void check_bus(const struct wiring *wiring)
{
	const char *label = wiring_controller(wiring), *node = find_node(label);
	bool i2c = wiring->bus == BUS_I2C;
	int address = i2c ? wiring->address : wiring->chip_select;
	g_autofree char *neighbour = devicetree_bus_neighbour(wiring, address);
	g_autofree char *spidev = g_strdup_printf("spidev%d", address);

	if (!node)
		die_no_label(label, "--controller", devicetree_bus_labels(wiring));
	/* Pin groups have such names too, but no address, clock or compatible. */
	if (!g_regex_match_simple(i2c ? "i2c|twi" : "spi", strrchr(node, '/'), G_REGEX_RAW, 0) ||
	    !(strchr(strrchr(node, '/'), '@') || path_exists(node, "compatible") ||
	      path_exists(node, "#address-cells")))
		die("'%s' is no %s controller in the running devicetree", label,
		    i2c ? "I2C" : "SPI");
	if (!i2c && !wiring->controller && !find_node(spidev))
		die_no_label(spidev, "--controller", devicetree_bus_labels(wiring));
	if (neighbour)
		die("%s %#x of %s belongs to %s; choose another, or remove that device's overlay",
		    i2c ? "address" : "chip select", address, label, neighbour);
}

static void check_pin_group(const struct wiring *wiring, const char *label)
{
	g_autofree char *pattern = g_strdup_printf("^%s(_|m\\d)", wiring_controller(wiring));
	const char *node = find_node(label);

	if (!node)
		die_no_label(label, "--pinctrl", devicetree_list_labels(pattern));
	if (path_exists(node, "compatible"))
		die("'%s' is a device in the running devicetree, not a pin group", label);
}

static void check_pwm(const char *label)
{
	const char *node = find_node(label);

	if (!node)
		die_no_label(label, "--pwm", devicetree_list_labels("^(r_)?pwm\\d*$"));
	if (devicetree_cell(node, "#pwm-cells") < 2)
		die("'%s' is no PWM controller with channels in the running devicetree", label);
}

/* Die if the overlay would name a label that is missing or of the wrong kind. */
void devicetree_check_wiring(const struct wiring *wiring)
{
	if (!wiring_is_parallel(wiring))
		check_bus(wiring);
	if (wiring->pwm)
		check_pwm(wiring->pwm);
	for (char **label = wiring->pin_groups; label && *label; label++)
		check_pin_group(wiring, *label);
	for (int i = 0; i < PIN_COUNT; i++)
		if (wiring->pins[i].name)
			check_pin(&wiring->pins[i]);
}
