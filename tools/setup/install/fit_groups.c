// SPDX-License-Identifier: GPL-2.0-only
/* The pin groups of a bus. Without the right ones it probes, but does not reach the panel. */
#include "lib/report.h"
#include "setup/devicetree/pin_users.h"
#include "setup/install/bus.h"
#include "setup/install/fit.h"

/*
 * Makers agree only that a group's label, name or function has the bus's name in it: i2c8 is in
 * i2c8m2_xfer, i2c_AO in i2c_ao_sck_pins, and spicc0 in spicc0_x_pins or spi0_pins.
 */
static GRegex *group_pattern(const char *bus)
{
	g_autoptr(GString) stem = g_string_new(bus);
	g_autofree char *pattern = NULL;

	g_string_replace(stem, "_", "[-_]?", 0);
	g_string_replace(stem, "spicc", "spi(cc)?", 0);
	pattern = g_strdup_printf("(?<![a-z0-9])(?<!^[rs][-_])%s%s([-_]|m\\d|$)", stem->str,
				  strcmp(bus, "spi") ? "" : "0?");
	return g_regex_new(pattern, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
}

static bool has_function(const struct node *group, const GRegex *pattern)
{
	if (g_regex_match(pattern, node_get(group, "function", NULL) ?: "", 0, NULL))
		return true;
	for (const GList *child = group->children; child; child = child->next)
		if (has_function(child->data, pattern))
			return true;
	return false;
}

static bool is_pin_group(const struct node *node)
{
	if (!node->label || node_has(node, "compatible") || strchr(node->name, '@'))
		return false;
	for (node = node->parent; node; node = node->parent)
		if (node_has(node, "gpio-controller") || strstr(node->name, "pin") ||
		    strstr(node->name, "iomux"))
			return true;
	return false;
}

/* The caller frees the list. */
static GList *groups_of(const struct wiring *wiring)
{
	GRegex *pattern = group_pattern(wiring_controller(wiring));
	GList *groups = NULL;

	for (const GList *link = devicetree_nodes(); link; link = link->next) {
		struct node *node = link->data;

		if (is_pin_group(node) &&
		    (g_regex_match(pattern, node->label, 0, NULL) ||
		     g_regex_match(pattern, node->name, 0, NULL) || has_function(node, pattern)))
			groups = g_list_append(groups, node);
	}
	g_regex_unref(pattern);
	return groups;
}

/* Return those of --pinctrl, or else those that the bus has now. */
static GList *groups_in_use(const struct node *bus, char **labels)
{
	GList *groups = NULL;
	struct node *group;

	for (char **label = labels; label && *label; label++)
		groups = g_list_append(groups, devicetree_label_or_stub(*label));
	for (int i = 0; !labels && (group = devicetree_by_phandle(node_cell(bus, "pinctrl-0", i)));
	     i++)
		groups = g_list_append(groups, group);
	return groups;
}

static int by_label(const void *a, const void *b)
{
	const struct node *first = a, *second = b;

	return strverscmp(first->label ?: first->name, second->label ?: second->name);
}

/* Return "a (PH4, PH5), b (PG17, PG18)", or NULL for no groups. */
static char *describe(GList *groups)
{
	g_autoptr(GList) sorted = g_list_sort(g_list_copy(groups), by_label);
	GString *text = g_string_new(NULL);

	for (const GList *link = sorted; link; link = link->next) {
		const struct node *group = link->data;
		g_autoptr(GList) pins = g_list_sort(pins_of_group(group), (GCompareFunc)strverscmp);

		g_string_append_printf(text, "%s%s", text->len ? ", " : "",
				       group->label ?: group->name);
		for (const GList *pin = pins; pin; pin = pin->next)
			g_string_append_printf(text, "%s%s%s", pin->prev ? ", " : " (",
					       (char *)pin->data, pin->next ? "" : ")");
	}
	return g_string_free(text, !text->len);
}

char *fit_list_pin_groups(const struct wiring *wiring)
{
	g_autoptr(GList) groups = groups_of(wiring);

	return describe(groups);
}

static bool includes(GList *groups, const GList *others)
{
	for (; others; others = others->next)
		if (!g_list_find(groups, others->data))
			return false;
	return true;
}

static void check_is_not_behind_mux(const struct node *bus)
{
	for (const GList *link = devicetree_nodes(); link; link = link->next) {
		const struct node *mux = link->data;
		const struct node *channel = mux->children ? mux->children->data : NULL;

		if (channel && node_mentions(mux, "compatible", "i2c-mux-pinctrl") &&
		    devicetree_by_phandle(node_cell(mux, "i2c-parent", 0)) == bus)
			die("%s gets its pins from %s; give --controller a channel, such as %s",
			    bus->label, node_title(mux), channel->label ?: channel->path);
	}
}

static void check_chosen_groups(const struct wiring *wiring, const struct node *bus)
{
	g_autoptr(GList) chosen = groups_in_use(bus, wiring->pin_groups);
	g_autoptr(GList) present = groups_in_use(bus, NULL);
	g_autoptr(GList) pins = pins_of_group(chosen->data);
	const struct node *device = bus_device(bus, true);

	if (!chosen->next && g_list_length(pins) == 1)
		die("%s is only one pin; give --pinctrl all that the panel is wired to: %s",
		    *wiring->pin_groups, fit_list_pin_groups(wiring) ?: "it needs two or more");
	if (device && node_is_enabled(bus) && !includes(chosen, present))
		die("%s is in use on %s, and other pins would cut %s off\n" UNCHANGED,
		    bus->label, describe(present), node_title(device));
}

/* were_ours tells that the bus has its groups from the overlay that we replace. */
void fit_check_pin_groups(const struct wiring *wiring, bool were_ours)
{
	struct route route = bus_route(wiring);
	g_autofree char *groups = NULL;

	if (!wiring_has_controller(wiring) || route.mux)
		return;
	check_is_not_behind_mux(route.bus);
	if (wiring->pin_groups) {
		check_chosen_groups(wiring, route.bus);
		return;
	}
	groups = fit_list_pin_groups(wiring);
	if (groups && (were_ours || !node_has(route.bus, "pinctrl-0")))
		die("%s has no pins %s; give --pinctrl the groups that the panel is wired to: %s",
		    wiring_controller(wiring), were_ours ? "of its own" : "yet", groups);
}

/* Return how the bus could avoid a pin that is taken, or NULL. The caller frees it. */
char *fit_suggest_other_groups(const struct wiring *wiring)
{
	g_autoptr(GList) all = groups_of(wiring);
	g_autoptr(GList) used = groups_in_use(bus_route(wiring).bus, wiring->pin_groups);
	g_autofree char *all_text = describe(all);
	g_autofree char *used_text = describe(used);

	if (!wiring->controller || !used || includes(used, all))
		return NULL;
	return g_strdup_printf("%s uses %s; give --pinctrl %s: %s", wiring->controller, used_text,
			       "the groups that the panel is wired to", all_text);
}

/* Return what the user must check against the wires, or NULL. The caller frees it. */
char *fit_explain_pin_groups(const struct wiring *wiring)
{
	struct route route = bus_route(wiring);
	g_autoptr(GList) all = NULL;
	g_autoptr(GList) used = NULL;
	g_autofree char *all_text = NULL;
	g_autofree char *used_text = NULL;

	if (!wiring->controller || route.mux || !devicetree_by_label(wiring->controller))
		return NULL;
	all = groups_of(wiring);
	used = groups_in_use(route.bus, wiring->pin_groups);
	all_text = describe(all);
	used_text = describe(used);
	if (wiring->pin_groups && all && !includes(all, used))
		return g_strdup_printf("%s uses %s, which may be another bus's. Its own are %s.",
				       wiring->controller, used_text, all_text);
	if (wiring->pin_groups)
		return g_strdup_printf("%s uses %s.", wiring->controller, used_text);
	if (node_is_enabled(route.bus))
		return NULL;
	if (!used)
		return g_strdup_printf("The devicetree names no pins for %s. %s",
				       wiring->controller,
				       "If it shares them with GPIOs, it needs --pinctrl.");
	if (includes(used, all))
		return NULL;
	return g_strdup_printf("%s uses %s, but a board's header often has other pins.\n%s: %s.",
			       wiring->controller, used_text,
			       "If the panel is on others, run this again with --pinctrl",
			       all_text);
}
