// SPDX-License-Identifier: GPL-2.0-only
/* The options that an installed overlay of ours was made with, read back from it. */
#include "setup/devicetree/devicetree.h"
#include "setup/overlay/earlier.h"
#include "setup/overlay/properties.h"

#define BANKED_PIN_CELLS 4

/* Only what the newer wiring neither has nor overrules is added to the options. */
struct comparison {
	const struct node *panel;
	const struct module *module;	/* the earlier one */
	const struct wiring *newer;
	GString *options;
	const char *gpio;		/* for --gpio, or NULL */
};

#define add(comparison, ...) g_string_append_printf((comparison)->options, " " __VA_ARGS__)

static bool has_size(const struct node *panel, const struct module *module)
{
	const struct property *width = properties_find(module->glass, "solomon,width");
	const struct property *height = properties_find(module->glass, "solomon,height");

	return width && node_cell(panel, width->name, 0) == width->value &&
	       node_cell(panel, height->name, 0) == height->value;
}

static const struct module *find_module(const struct node *panel)
{
	const struct module *found = module_by_compatible(node_get(panel, "compatible", NULL));

	for (const struct module *module = found; module->name; module++)
		if (!strcmp(module->compatible, found->compatible) && has_size(panel, module))
			found = module;
	return found;
}

static enum bus find_bus(const struct node *panel)
{
	if (node_has(panel, "db-gpios"))
		return node_has(panel, "wr-gpios") ? BUS_8080 : BUS_6800;
	if (node_has(panel, "spi-max-frequency"))
		return node_has(panel, "dc-gpios") ? BUS_SPI : BUS_SPI_3WIRE;
	return node_has(panel->parent, "sda-gpios") ? BUS_I2C_GPIO : BUS_I2C;
}

/* Return the first node below that has a name with this start, or NULL. */
static const struct node *find_below(const struct node *node, const char *start)
{
	const struct node *found = g_str_has_prefix(node->name, start) ? node : NULL;

	for (const GList *child = node->children; child && !found; child = child->next)
		found = find_below(child->data, start);
	return found;
}

/* The property has count pins, which belong from that slot of a wiring on. */
static void add_pins(struct comparison *c, const char *option, const struct node *node,
		     const char *property, int slot, int count)
{
	g_autoptr(GString) names = g_string_new(NULL);
	size_t size;
	int cells = node_get(node, property, &size) ? size / sizeof(guint32) / count : 0;

	if (!cells || c->newer->pins[slot].name)
		return;
	for (int at = 0; at < count * cells; at += cells) {
		struct pin pin = {
			.controller = devicetree_overlay_label(node, property, at) ?: "gpio",
			.bank = cells == BANKED_PIN_CELLS ? node_cell(node, property, at + 1) :
							    NO_BANK,
			.line = node_cell(node, property, at + cells - 2),
		};

		if (pin_make_name(&pin))
			c->gpio = pin.controller;
		for (int i = 0; i < PIN_COUNT; i++)
			if (pin_equals(&pin, &c->newer->pins[i]))
				return;
		g_string_append_printf(names, "%s%s", at ? "," : "", pin.name);
	}
	add(c, "%s%s", option, names->str);
}

static void add_controller(struct comparison *c, const char *usual)
{
	const struct node *bus = c->panel->parent;
	const char *label = bus->parent ? devicetree_overlay_label(bus->parent, "target", 0) : NULL;
	bool is_same = !g_strcmp0(label, c->newer->controller ?: usual);
	const char *group;

	if (!label || (!is_same && c->newer->given.controller))
		return;
	if (!is_same)
		add(c, "--controller %s", label);
	for (int i = 0; !c->newer->pin_groups &&
	     (group = devicetree_overlay_label(bus, "pinctrl-0", i)); i++)
		g_string_append_printf(c->options, "%s%s", i ? "," : " --pinctrl ", group);
}

static void add_speed(struct comparison *c, long speed, long usual)
{
	if (speed > 0 && speed != usual && !c->newer->given.speed)
		add(c, "--speed %ld", speed);
}

static void add_i2c(struct comparison *c, enum bus bus)
{
	const struct node *above = c->panel->parent;
	long address = node_cell(c->panel, "reg", 0);
	long delay = node_cell(above, "i2c-gpio,delay-us", 0);

	if (address != I2C_USUAL_ADDRESS && !c->newer->given.address)
		add(c, "--address %#lx", address);
	if (bus == BUS_I2C) {
		add_controller(c, "i2c1");
		add_speed(c, node_cell(above, "clock-frequency", 0), c->newer->speed);
		return;
	}
	add_pins(c, "--sda ", above, "sda-gpios", PIN_SDA, 1);
	add_pins(c, "--scl ", above, "scl-gpios", PIN_SCL, 1);
	if (delay > 0 && delay != i2c_gpio_delay_us(I2C_USUAL_HZ))
		add_speed(c, (HALF_SECOND_US - 1) / delay + 1, 0);
}

static void add_spi(struct comparison *c)
{
	long chip_select = node_cell(c->panel, "reg", 0);

	add_controller(c, "spi0");
	if (chip_select && !c->newer->given.chip_select)
		add(c, "--cs %ld", chip_select);
	add_speed(c, node_cell(c->panel, "spi-max-frequency", 0), c->module->max_spi_hz);
}

static void add_parallel(struct comparison *c, enum bus bus)
{
	add_pins(c, "--data ", c->panel, "db-gpios", PIN_D0, DATA_PINS);
	add_pins(c, "--cs ", c->panel, "cs-gpios", PIN_CS, 1);
	add_pins(c, "--strobe ", c->panel, bus == BUS_8080 ? "wr-gpios" : "enable-gpios",
		 PIN_STROBE, 1);
	add_pins(c, "--read ", c->panel, bus == BUS_8080 ? "rd-gpios" : "rw-gpios", PIN_READ, 1);
}

/* Return the bus that the panel has with these options. */
static enum bus add_bus(struct comparison *c)
{
	g_auto(GStrv) names = g_strsplit(BUSES, "|", 0);
	enum bus bus = find_bus(c->panel);
	bool is_i2c = bus == BUS_I2C || bus == BUS_I2C_GPIO;

	if ((int)bus != c->newer->bus) {
		if (c->newer->given.bus || (c->newer->given.address && !is_i2c))
			return c->newer->bus;
		add(c, "--bus %s", names[bus]);
	}
	if (is_i2c)
		add_i2c(c, bus);
	else if (bus == BUS_SPI || bus == BUS_SPI_3WIRE)
		add_spi(c);
	else
		add_parallel(c, bus);
	add_pins(c, "--dc ", c->panel, "dc-gpios", PIN_DC, 1);
	return bus;
}

static void add_keys(struct comparison *c)
{
	const struct node *overlay = c->panel;

	while (overlay->parent)
		overlay = overlay->parent;
	for (int i = 0; i < BUTTON_COUNT; i++) {
		g_autofree char *node = g_strconcat("button-", button_roles[i], NULL);
		g_autofree char *option = g_strconcat("--button ", button_roles[i], "=", NULL);

		add_pins(c, option, find_below(overlay, node), "gpios", PIN_BUTTONS + i, 1);
	}
	add_pins(c, "--encoder ", find_below(overlay, "oled-encoder"), "gpios", PIN_ENCODER_A, 2);
}

static void add_properties(struct comparison *c, bool same_module, bool on_i2c)
{
	g_autoptr(GList) names = node_property_names(c->panel);
	const struct property *usual = c->module->glass, *newer = c->newer->properties;

	for (const GList *name = names; name; name = name->next) {
		const struct property *own = properties_find(usual, name->data);
		long value = node_cell(c->panel, name->data, 0);

		if (!properties_can_keep(name->data, same_module, on_i2c) ||
		    (own && own->value == value) || properties_find(newer, name->data))
			continue;
		add(c, "--property %s", property_short_name(name->data));
		if (value != PROPERTY_FLAG)
			g_string_append_printf(c->options, "=%ld", value);
	}
	/* A node with a page offset spells its module out, and lacks only what was turned off. */
	for (; same_module && usual && usual->name && node_has(c->panel, PAGE_OFFSET); usual++)
		if (!node_has(c->panel, usual->name) &&
		    (!properties_find(newer, PAGE_OFFSET) || properties_find(newer, usual->name)))
			add(c, "--property %s=off", property_short_name(usual->name));
}

/* Each option follows a space. The caller frees them. */
static char *compare(const struct node *panel, const struct module *module,
		     const struct wiring *newer)
{
	struct comparison c = { panel, find_module(panel), newer, g_string_new(NULL) };
	enum bus bus = add_bus(&c);
	const char *pwm = devicetree_overlay_label(panel, "pwms", 0);

	add_pins(&c, "--reset ", panel, "reset-gpios", PIN_RESET, 1);
	add_keys(&c);
	if (c.gpio)
		add(&c, "--gpio %s", c.gpio);
	if (pwm && module->needs_pwm && !newer->pwm)
		add(&c, "--pwm %s:%ld", pwm, node_cell(panel, "pwms", 1));
	if (node_has(panel, "rotation") && !newer->given.rotation)
		add(&c, "--rotation %ld", node_cell(panel, "rotation", 0));
	add_properties(&c, module == c.module, bus == BUS_I2C || bus == BUS_I2C_GPIO);
	return g_string_free(c.options, !c.options->len);
}

/* Return the options of the overlay there that the user has now left out, or NULL. */
char *earlier_dropped_options(const char *path, const struct module *module,
			      const struct wiring *wiring)
{
	const struct node *panel = overlay_read_panel(path);

	return panel ? compare(panel, module, wiring) : NULL;
}

/* Return the command that installs that overlay of ours again. The caller frees it. */
char *earlier_command(const char *path, const char *name)
{
	static const struct wiring plain = { .bus = BUS_I2C, .speed = I2C_USUAL_HZ };
	const struct node *panel = overlay_read_panel(path);
	g_autofree char *options = compare(panel, find_module(panel), &plain);
	bool is_usual = !strcmp(name, "oled");

	return g_strconcat("sudo oledctl overlay ", find_module(panel)->name, options ?: "",
			   is_usual ? "" : " --name ", is_usual ? "" : name, " --install", NULL);
}
