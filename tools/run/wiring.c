// SPDX-License-Identifier: GPL-2.0-only
/* The nodes, addresses and lines at which a program finds its chips: by default the panels'. */
#include <stdio.h>
#include <unistd.h>

#include "lib/report.h"
#include "run/bus/device.h"
#include "run/wiring.h"

#define USUAL_BUS	1
#define USUAL_ADDRESS	0x3c
#define USUAL_DC	24

static const char *node_of_bus(int number)
{
	g_autofree char *node = g_strdup_printf("/dev/i2c-%d", number);

	return g_intern_string(node);
}

static bool bus_exists(int number)
{
	g_autofree char *adapter = g_strdup_printf("/sys/bus/i2c/devices/i2c-%d", number);

	if (access(node_of_bus(number), F_OK) && !access(adapter, F_OK) && !geteuid())
		load_module("i2c-dev");
	return !access(node_of_bus(number), F_OK);
}

/* Such as "i2c-1" or "spi0". */
static char *controller_of(const struct panel *panel)
{
	g_autofree char *above = panel ? g_build_filename(panel->device, "..", NULL) : NULL;
	g_autofree char *path = above ? realpath(above, NULL) : NULL;

	return g_path_get_basename(path ?: "");
}

/* Return whether the panel is on I2C. One that ACPI describes has no address in its name. */
static bool find_i2c_place(const char *name, const struct panel *panel, int *bus, int *address)
{
	g_autofree char *adapter = controller_of(panel);
	unsigned int number, in_name;

	if (name && sscanf(name, "%5u-%4x", &number, &in_name) == 2)
		*address = in_name;
	else if (sscanf(adapter, "i2c-%5u", &number) != 1)
		return false;
	*bus = number;
	return true;
}

/* Return whether the panel itself is on I2C. */
static bool choose_i2c(struct wiring *wiring, const struct panel *panel, int bus, int address)
{
	int own_bus = USUAL_BUS, own_address = USUAL_ADDRESS;
	bool on_i2c = find_i2c_place(wiring->panel_name, panel, &own_bus, &own_address);

	if (bus < 0)
		bus = own_bus;
	wiring->address = address < 0 ? own_address : address;
	wiring->i2c_node = node_of_bus(bus);

	/* A program made for another board has its other devices beside the panel. */
	if (!bus_exists(bus) && on_i2c && bus_exists(own_bus))
		bus = own_bus;
	wiring->real_node = node_of_bus(bus);
	wiring->panel_address = on_i2c && bus == own_bus ? own_address : -1;
	return on_i2c;
}

/* Return the node for a place such as "0.1", or NULL if the text is none. */
static const char *node_of_spi(const char *place)
{
	g_autofree char *node = g_strconcat("/dev/spidev", place, NULL);
	char bus[6], select[6];
	int end;

	if (sscanf(place, "%5[0-9].%5[0-9]%n", bus, select, &end) != 2 || place[end])
		return NULL;
	return g_intern_string(node);
}

static bool spidev_exists(unsigned int bus, unsigned int select)
{
	g_autofree char *device = g_strdup_printf("/sys/class/spidev/spidev%u.%u", bus, select);

	return !access(device, F_OK);
}

/*
 * Return whether the panel is on SPI. One that ACPI or a software node describes has no numbers
 * in its name, and sysfs does not tell its chip select, so it gets the first that spidev leaves.
 */
static bool find_spi_place(const char *name, const struct panel *panel, unsigned int *bus,
			   unsigned int *select)
{
	g_autofree char *controller = controller_of(panel);

	if (sscanf(name, "spi%5u.%5u", bus, select) == 2)
		return true;
	if (sscanf(controller, "spi%5u", bus) != 1)
		return false;
	*select = 0;
	while (spidev_exists(*bus, *select))
		++*select;
	return true;
}

/* Our driver calls its lines "spi0.0 dc" and so on, and the SPI core a chip select "spi0 CS0". */
static void find_own_spi_and_lines(struct wiring *wiring, const struct panel *panel)
{
	const char *name = wiring->panel_name ?: "";
	g_autofree char *dc = g_strconcat(name, " dc", NULL);
	g_autofree char *reset = g_strconcat(name, " reset", NULL);
	g_autofree char *place = NULL, *cs = NULL;
	unsigned int bus, select;

	wiring->lines[PIN_RESET] = gpio_line_held_by(reset);
	if (!find_spi_place(name, panel, &bus, &select))
		return;
	place = g_strdup_printf("%u.%u", bus, select);
	cs = g_strdup_printf("spi%u CS%u", bus, select);
	wiring->spi_node = node_of_spi(place);
	wiring->lines[PIN_DC] = gpio_line_held_by(dc);
	wiring->lines[PIN_CS] = gpio_line_held_by(cs);
}

static void choose_lines(struct wiring *wiring, bool is_spi_panel, const char *const *wanted)
{
	static const char *const options[PIN_COUNT] = { "--dc", "--reset", "--cs" };
	struct gpio_line *lines = wiring->lines;
	dev_t chip = lines[PIN_DC].chip ?: lines[PIN_RESET].chip ?: gpio_first_chip();

	if (!wiring->spi_node && (wanted[PIN_DC] || wanted[PIN_CS]))
		die_usage("--%s goes with --spi, unless the panel is on SPI",
			  wanted[PIN_DC] ? "dc" : "cs");
	if (wiring->spi_node && !is_spi_panel)
		lines[PIN_DC] = (struct gpio_line){ true, chip, USUAL_DC };
	for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
		if (!wanted[pin])
			continue;
		lines[pin] = gpio_line_parse(options[pin], wanted[pin], chip);
		/* A line has one use, and what the user has named comes first. */
		for (enum pin other = 0; other < PIN_COUNT; other++) {
			if (other == pin || !gpio_line_equals(lines[pin], lines[other]))
				continue;
			if (wanted[other] && other < pin)
				die_usage("%s and %s name the same line", options[other],
					  options[pin]);
			lines[other].is_wired = false;
		}
	}
}

/* The panel may be absent, and then need not have a name. */
struct wiring *wiring_choose(const char *panel_name, const struct panel *panel,
			     const struct wiring_options *options)
{
	struct wiring *wiring = g_new0(struct wiring, 1);
	bool is_spi_panel;

	wiring->panel_name = g_intern_string(panel_name);
	choose_i2c(wiring, panel, options->bus, options->address);
	find_own_spi_and_lines(wiring, panel);
	is_spi_panel = panel && wiring->spi_node;
	if (options->spi)
		wiring->spi_node = node_of_spi(options->spi);
	if (options->spi && !wiring->spi_node)
		die_usage("--spi cannot be '%s': it takes B.C, such as 0.0 for /dev/spidev0.0",
			  options->spi);
	choose_lines(wiring, is_spi_panel, options->lines);
	return wiring;
}

/* A program may drive several. Where two would be in one place, the chosen one is. */
void wiring_add_other_panels(struct wiring *chosen)
{
	for (struct panel **panel = panel_list(); *panel; panel++) {
		struct wiring other = { g_intern_string((*panel)->name), .next = chosen->next };

		if (other.panel_name == chosen->panel_name)
			continue;
		if (!choose_i2c(&other, *panel, -1, -1) ||
		    (other.i2c_node == chosen->i2c_node && other.real_node != chosen->real_node))
			other.real_node = NULL;
		find_own_spi_and_lines(&other, *panel);
		if (other.spi_node == chosen->spi_node)
			other.spi_node = NULL;
		chosen->next = g_memdup2(&other, sizeof(other));
	}
}
