// SPDX-License-Identifier: GPL-2.0-only
/*
 * The devices that config.txt brings, as nodes of the devicetree in memory. A card has no running
 * tree to show them, and a running one lacks those that were added since the last boot.
 */
#include "setup/boot/pi_devices.h"
#include "setup/devicetree/devicetree.h"
#include "setup/overlay/overlay.h"

#define I2S_PINS	"18 19 20 21"
#define PIN_PARAMETER	"^(.*(gpio|pin|interrupt)|pin_?\\w|i2c_gpio_s(da|cl)|reset|extpullup)=\\d+$"
#define FREES_A_PIN	"^no(ints|-sdmode)"
#define BUS_PARAMETER	"^(i2c\\d+|i2c_csi_dsi\\d?)$"
/* Not dtparam=spi=on or i2c_arm=on, which are the board's own wherever they stand. */
#define MOVES_A_DEVICE	"irq|addr|^(cs=|i2c-path|spi\\d)|" \
			PIN_PARAMETER "|" FREES_A_PIN "|" BUS_PARAMETER

/* The common overlays, whose parameters choose their parts or move their pins. */
static const struct known_overlay {
	const char *pattern;
	const char *pins;	/* each a GPIO's number, or a parameter with its default */
	const char *bus;	/* on which it has a device */
	int chip_select;
} known_overlays[] = {
	{ "gpio-shutdown", "gpio_pin=3" },
	{ "gpio-key", "gpio=3" },
	{ "gpio-poweroff", "gpiopin=26" },
	{ "gpio-fan", "gpiopin=12" },
	{ "gpio-led", "gpio=19" },
	{ "gpio-charger|pwm-gpio", "gpio=4" },
	{ "gpio-hog", "gpio=26" },
	{ "gpio-ir|(gpio|pwm)-ir-tx", "gpio_pin=18" },
	{ "pps-gpio", "gpiopin=18" },
	{ "w1-gpio|dht11", "gpiopin=4" },
	{ "w1-gpio-pullup", "gpiopin=4 extpullup=5" },
	{ "rotary-encoder", "pin_a=4 pin_b=17" },
	{ "pwm", "pin=18" },
	{ "pwm-2chan", "pin=18 pin2=19" },
	{ "i2c-(rtc-)?gpio", "i2c_gpio_sda=23 i2c_gpio_scl=24" },
	{ "spi1-1cs", "19 20 21 cs0_pin=18" },
	{ "spi1-2cs", "19 20 21 cs0_pin=18 cs1_pin=17" },
	{ "spi1-3cs", "19 20 21 cs0_pin=18 cs1_pin=17 cs2_pin=16" },
	{ "i2c-(rtc|sensor|mux|fan|pwm-pca9685a)|ads1[01]15|mcp342x|pca953x|pcf857x", "", "i2c1" },
	{ "mcp23017", "gpiopin=4", "i2c1" },
	{ "sc16is75[02]-i2c", "int_pin=24", "i2c1" },
	{ "hifiberry-dac|i2s-dac|googlevoicehat-soundcard", I2S_PINS },
	{ "max98357a", I2S_PINS " sdmode-pin=4" },
	{ "(hifiberry|iqaudio|justboom|allo)-.*|rpi-(dacp|digiamp|codec).*", I2S_PINS, "i2c1" },
	{ "mcp2515-can0", "interrupt=25", "spi0", 0 },
	{ "mcp2515-can1", "interrupt=25", "spi0", 1 },
	{ "enc28j60|w5500", "int_pin=25", "spi0", 0 },
	{ "sc16is75x-spi", "int_pin=24" },
	{ "spi-rtc", "", "spi0", 0 },
	{ ".*", "" }
};

/* The firmware takes another overlay in place of some on a Pi 5, and that can be named too. */
static const struct known_overlay *find_known(const char *name)
{
	for (const struct known_overlay *known = known_overlays; ; known++) {
		g_autofree char *pattern = g_strdup_printf("(?s)^(%s)(-pi5)?$", known->pattern);

		if (g_regex_match_simple(pattern, name, G_REGEX_RAW, 0))
			return known;
	}
}

/* Return the overlay's next parameter, such as "gpio_pin=4", that matches; or NULL. */
static const struct config_entry *next_parameter(const struct config_entry *entry,
						 const char *pattern)
{
	while ((++entry)->key && (!entry->applies || strcmp(entry->key, "dtoverlay")))
		if (entry->applies && !strcmp(entry->key, "dtparam") &&
		    g_regex_match_simple(pattern, entry->value, G_REGEX_RAW, 0))
			return entry;
	return NULL;
}

static guint32 number_in(const char *word)
{
	return g_ascii_strtoull(strchr(word, '=') ? strchr(word, '=') + 1 : word, NULL, 0);
}

static struct node *add_node(struct node *parent, const struct config_entry *entry)
{
	static int count;
	g_autofree char *name = g_strdup_printf("line@%d", count++);
	struct node *node = node_child(parent, name);

	node->title = g_strdup_printf("%s%s (%s, line %d)",
				      strcmp(entry->key, "dtoverlay") ? "" : "the overlay ",
				      strcmp(entry->key, "enable_uart") ? entry->value : entry->key,
				      entry->file, entry->line);
	devicetree_changed();
	return node;
}

static void add_pin(const struct config_entry *entry, guint32 line)
{
	const guint32 cells[] = {
		GUINT32_TO_BE(node_cell(devicetree_label_or_stub("gpio"), "phandle", 0)),
		GUINT32_TO_BE(line), 0
	};

	node_set(add_node(devicetree_by_path("/"), entry), "gpios", cells, sizeof(cells));
}

static void add_pins(const struct config_entry *overlay, const char *defaults)
{
	g_auto(GStrv) words = g_strsplit(defaults, " ", 0);

	for (char **word = words; *word; word++) {
		g_autofree char *name = g_strdup_printf("^%.*s=", (int)strcspn(*word, "="), *word);
		const struct config_entry *moved = next_parameter(overlay, name);

		if (!strchr(*word, '=') || !next_parameter(overlay, FREES_A_PIN))
			add_pin(overlay, number_in(moved ? moved->value : *word));
	}
}

static void turn(const char *label, bool on)
{
	const char *status = on ? "okay" : "disabled";

	node_set(devicetree_label_or_stub(label), "status", status, strlen(status) + 1);
}

static struct node *add_on_bus(const struct config_entry *overlay, const char *bus)
{
	turn(bus, true);
	return add_node(devicetree_label_or_stub(bus), overlay);
}

static void add_bus_device(const struct config_entry *overlay, const struct known_overlay *known)
{
	const struct config_entry *slot = next_parameter(overlay, "^spi\\d[-_]\\d$");
	const struct config_entry *other_bus = next_parameter(overlay, BUS_PARAMETER);
	const struct config_entry *address = next_parameter(overlay, "^(addr|cs)=");
	const char *bus = other_bus ? other_bus->value : known->bus;
	struct node *node;

	/* Any overlay may have such a parameter: spi0-1 is chip select 1 of spi0. */
	if (slot) {
		g_autofree char *spi = g_strndup(slot->value, strlen("spi0"));

		node_set_cell(add_on_bus(overlay, spi), "reg",
			      number_in(slot->value + strlen("spi0-")));
	} else if (bus) {
		node = add_on_bus(overlay, bus);
		if (address || g_str_has_prefix(bus, "spi"))
			node_set_cell(node, "reg", address ? number_in(address->value) :
							     (guint32)known->chip_select);
	}
}

/* Such as i2c-gpio for i2c_gpio, or spi1-2cs for spi1. */
static bool makes_bus(const char *overlay, const char *controller)
{
	g_autofree char *name = g_strdelimit(g_strconcat(overlay, "_", NULL), "-", '_');
	g_autofree char *start = g_strconcat(controller, "_", NULL);

	return g_str_has_prefix(name, start);
}

static void add_overlay(const struct boot *boot, const struct config_entry *overlay)
{
	const struct known_overlay *known = find_known(overlay->value);
	g_auto(GStrv) paths = boot->loader->overlay_paths(boot, overlay->value);

	add_pins(overlay, known->pins);
	for (const struct config_entry *entry = overlay;
	     (entry = next_parameter(entry, PIN_PARAMETER));)
		add_pin(overlay, number_in(entry->value));
	add_bus_device(overlay, known);
	/* The file tells all that an overlay has by default. */
	if (!boot->is_running && *paths && !next_parameter(overlay, MOVES_A_DEVICE))
		devicetree_apply(*paths, overlay->value);
}

/* These are the board's own devices, which a running tree has as they are. */
static void add_setting(const struct config_entry *entry)
{
	g_auto(GStrv) parts = g_strsplit(entry->value, "=", 2);
	const char *name = !strcmp(entry->key, "dtparam") ? parts[0] : NULL;
	bool on = !name || !parts[1] ||
		  g_regex_match_simple("^(on|yes|true|1)$", parts[1], G_REGEX_RAW, 0);

	if (!g_strcmp0(name, "i2c_arm") || !g_strcmp0(name, "i2c1") || !g_strcmp0(name, "i2c"))
		turn("i2c1", on);
	else if (!g_strcmp0(name, "spi"))
		turn("spi0", on);
	else if (!g_strcmp0(name, "i2s") && on)
		add_pins(entry, I2S_PINS);
	else if (!strcmp(entry->key, "enable_uart") && !strcmp(entry->value, "1"))
		add_pins(entry, "14 15");
}

/* A line under a filter that may hold counts. The panel's own bus is no other device. */
void pi_devices_add(const struct boot *boot, const struct config_entry *entries,
		    const char *controller)
{
	for (const struct config_entry *entry = entries; entry->key; entry++) {
		if (!entry->applies || !*entry->value)
			continue;
		if (strcmp(entry->key, "dtoverlay")) {
			if (!boot->is_running)
				add_setting(entry);
		} else if (!names_our_chip(entry->value) && !makes_bus(entry->value, controller) &&
			   !boot_has_our_overlay(boot, entry->value)) {
			add_overlay(boot, entry);
		}
	}
}
