// SPDX-License-Identifier: GPL-2.0-only
/* Which pins a node uses, whether as GPIOs or through the pin groups of one maker or another. */
#include <stdio.h>

#include "setup/devicetree/pin_users.h"

#define ROCKCHIP_PIN_CELLS	4
#define IMX_PIN_CELLS		6

static const char *intern(const char *format, ...) G_GNUC_PRINTF(1, 2);

static const char *intern(const char *format, ...)
{
	g_autofree char *text = NULL;
	va_list args;

	va_start(args, format);
	text = g_strdup_vprintf(format, args);
	va_end(args);
	return g_intern_string(text);
}

static GList *add(GList *pins, const char *pin)
{
	return g_list_find(pins, pin) ? pins : g_list_append(pins, (char *)pin);
}

static GList *add_all(GList *pins, GList *more)
{
	for (const GList *link = more; link; link = link->next)
		pins = add(pins, link->data);
	g_list_free(more);
	return pins;
}

static const char *rockchip_title(long bank, long line)
{
	return intern("GPIO%ld_%c%ld", bank, (int)('A' + line / 8 % 4), line % 8);
}

static const char *gpio_title(const struct node *controller, long bank, long line)
{
	const char *label = controller->label ?: controller->path;
	int number;

	if (bank != NO_BANK)
		return intern("P%c%ld", (int)((strcmp(label, "r_pio") ? 'A' : 'L') + bank % 26),
			      line);
	if (node_mentions(controller, "compatible", "rockchip") &&
	    sscanf(label, "gpio%d", &number) == 1)
		return rockchip_title(number, line);
	if (!strcmp(label, "gpio"))
		return intern("GPIO %ld", line);
	return intern("GPIO %ld of %s", line, label);
}

const char *pin_title(const struct pin *pin)
{
	return gpio_title(devicetree_label_or_stub(pin->controller), pin->bank, pin->line);
}

static const struct node *controller_above(const struct node *group)
{
	while (group->parent && !node_has(group, "compatible") && !node_has(group, "#gpio-cells"))
		group = group->parent;
	return group;
}

/* Allwinner has "PH4", and Broadcom "gpio4". Amlogic's names do not tell which GPIO they are. */
static GList *add_named_pins(GList *pins, const struct node *group, const char *property)
{
	g_auto(GStrv) names = node_strings(group, property);

	for (char **name = names; *name; name++) {
		if (g_regex_match_simple("^gpio\\d+$", *name, G_REGEX_RAW, 0))
			pins = add(pins, gpio_title(controller_above(group), NO_BANK,
						    atoi(*name + strlen("gpio"))));
		else if (g_ascii_isalpha(**name))
			pins = add(pins, g_intern_string(*name));
	}
	return pins;
}

GList *pins_of_group(const struct node *group)
{
	GList *pins = NULL;
	long cell;

	if (!group)
		return NULL;
	pins = add_named_pins(pins, group, "pins");
	pins = add_named_pins(pins, group, "groups");
	for (int i = 0; (cell = node_cell(group, "brcm,pins", i)) >= 0; i++)
		pins = add(pins, gpio_title(controller_above(group), NO_BANK, cell));
	for (int i = 0; (cell = node_cell(group, "rockchip,pins", i + 1)) >= 0;
	     i += ROCKCHIP_PIN_CELLS)
		pins = add(pins, rockchip_title(node_cell(group, "rockchip,pins", i), cell));
	for (int i = 0; (cell = node_cell(group, "fsl,pins", i)) >= 0; i += IMX_PIN_CELLS)
		pins = add(pins, intern("pad %#lx of %s", cell, controller_above(group)->name));
	for (const GList *child = group->children; child; child = child->next)
		pins = add_all(pins, pins_of_group(child->data));
	return pins;
}

/* Return the pins of pinctrl-<state>. A group that we cannot read stands for itself. */
GList *pins_of_state(const struct node *node, long state)
{
	const char *property = intern("pinctrl-%ld", state);
	const struct node *group;
	GList *pins = NULL;

	for (int i = 0; (group = devicetree_by_phandle(node_cell(node, property, i))); i++)
		pins = add_all(pins, pins_of_group(group) ?:
				     add(NULL, intern("the group %s", node_title(group))));
	return pins;
}

static GList *add_gpios(GList *pins, const struct node *node, const char *property)
{
	bool is_hog = node_has(node, "gpio-hog");

	for (int at = 0; node_cell(node, property, at) >= 0;) {
		long phandle = is_hog ? -1 : node_cell(node, property, at++);
		const struct node *controller = is_hog ? node->parent :
							 devicetree_by_phandle(phandle);
		long cells = node_cell(controller, "#gpio-cells", 0);
		bool banked = cells == 3;

		/* A list may have gaps, as for a chip select that is no GPIO. */
		if (!phandle)
			continue;
		if (cells < 1 || cells > 3 || node_cell(node, property, at + banked) < 0)
			break;
		pins = add(pins, gpio_title(controller,
					    banked ? node_cell(node, property, at) : NO_BANK,
					    node_cell(node, property, at + banked)));
		at += cells;
	}
	return pins;
}

GList *pins_of_gpios(const struct node *node)
{
	g_autoptr(GList) names = node_property_names(node);
	GList *pins = NULL;

	for (const GList *name = names; name; name = name->next)
		if (strstr(name->data, "gpio") &&
		    g_regex_match_simple("(^|(?<!nr)[-,])gpios?$", name->data, G_REGEX_RAW, 0))
			pins = add_gpios(pins, node, name->data);
	return pins;
}

/* The card of a Raspberry Pi comes without its devicetree, but these pins are always the same. */
static GList *pins_on_pi_header(const struct node *node)
{
	static const struct {
		const char *label;
		int first, last;
	} buses[] = {
		{ "i2c1", 2, 3 }, { "spi0", 7, 11 }, { "i2s", 18, 21 },
		{ "i2s_clk_producer", 18, 21 }, { "i2s_clk_consumer", 18, 21 },
	};
	GList *pins = NULL;

	if (!devicetree_is_raspberry_pi())
		return NULL;
	for (size_t i = 0; i < G_N_ELEMENTS(buses); i++)
		for (int line = buses[i].first; line <= buses[i].last; line++)
			if (!g_strcmp0(node->label, buses[i].label))
				pins = add(pins, intern("GPIO %d", line));
	return pins;
}

/* Return all the pins that the node takes when it is on. */
GList *pins_of_device(const struct node *node)
{
	GList *pins = pins_of_state(node, 0) ?: pins_on_pi_header(node);

	if (node_mentions(node, "compatible", "i2c-mux-pinctrl"))
		for (int state = 1; node_has(node, intern("pinctrl-%d", state)); state++)
			pins = add_all(pins, pins_of_state(node, state));
	return add_all(pins, pins_of_gpios(node));
}
