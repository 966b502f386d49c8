// SPDX-License-Identifier: GPL-2.0-only
/* The properties that a user may add to a module's node, and the values that the driver takes. */
#include <stdio.h>

#include "lib/options.h"
#include "lib/report.h"
#include "setup/overlay/properties.h"

#define VENDOR		"solomon,"
#define ON		"on|1|yes|true"
#define OFF		"off|0|no|false"
/* The first three bring the stock drivers' defaults, and only those can do without com-seq. */
#define NEEDS_WHOLE_GLASS "(?i)page-offset|com-invdir|segment-no-remap|com-seq=(" OFF ")"

/* A property with neither a range nor choices is a flag. */
struct rule {
	const char *name;
	int min, max;
	const char *choices;
	const char *chips;	/* a pattern for those that it is for; NULL for all */
	bool is_of_glass;	/* and so of no use for another module */
	bool needs_i2c;
};

#define GLASS		.is_of_glass = true
#define WIDE_CHIPS	"ssd1305|sh1106|ch1116"
#define PUMP		VENDOR "charge-pump-microvolt"

/* The first rule that fits the chip holds. */
static const struct rule rules[] = {
	{ "flip-horizontal" },
	{ "flip-vertical" },
	{ VENDOR "boot-on" },
	{ VENDOR "keep-picture" },
	{ VENDOR "plain-mode" },
	{ VENDOR "write-only" },
	{ VENDOR "start-line-scroll" },
	{ VENDOR "deep-dim" },
	{ VENDOR "reset-inverted" },
	{ IGNORE_NAK, .needs_i2c = true },
	{ VENDOR "max-transfer-bytes", 2, 65535, .needs_i2c = true },
	{ VENDOR "external-vcc" },
	{ VENDOR "internal-vcc", .chips = "ssd1306|ssd131|sh|ch" },
	{ PUMP, .choices = "7500000|6000000|8500000|9000000", "ssd1306b" },
	{ PUMP, .choices = "7500000", "ssd1306|ssd1312" },
	{ PUMP, .choices = "7500000|8500000|9000000", "ssd1315" },
	{ PUMP, .choices = "8000000|6400000|7400000|9000000", "sh1106" },
	{ PUMP, .choices = "9000000|7400000|8000000|10000000", "ch1115" },
	{ PUMP, .choices = "9000000", "ch1116" },
	{ VENDOR "internal-iref-microamp", .choices = "0|19|30", "ssd1306|ssd1315" },
	{ VENDOR "width", 1, 132, .chips = WIDE_CHIPS, GLASS },
	{ VENDOR "width", 1, 128, GLASS },
	{ VENDOR "height", 8, 128, .chips = "sh1107", GLASS },
	{ VENDOR "height", 1, 64, .chips = "sh1106", GLASS },
	{ VENDOR "height", 16, 39, .chips = "ssd1307", GLASS },
	{ VENDOR "height", 16, 64, GLASS },
	{ VENDOR "col-offset", 0, 131, GLASS },
	{ PAGE_OFFSET, 0, 15, .chips = "sh1107", GLASS },
	{ PAGE_OFFSET, 0, 7, GLASS },
	{ VENDOR "com-offset", 0, 127, .chips = "sh1107", GLASS },
	{ VENDOR "com-offset", 0, 63, GLASS },
	{ VENDOR "segment-no-remap", GLASS },
	{ VENDOR "com-invdir", GLASS },
	{ VENDOR "com-seq", GLASS },
	{ VENDOR "com-lrremap", GLASS },
	{ VENDOR "prechargep1", 1, 15, GLASS },
	{ VENDOR "prechargep2", 1, 15, GLASS },
	{ VENDOR "dclk-div", 1, 16, GLASS },
	{ VENDOR "dclk-frq", 0, 15, GLASS },
	{ VENDOR "area-color-enable", .chips = "ssd1305", GLASS },
	{ VENDOR "low-power", .chips = "ssd1305", GLASS },
	{ "width-mm", 1, 1000 },
	{ "height-mm", 1, 1000 },
	{}
};

const char *property_short_name(const char *name)
{
	return g_str_has_prefix(name, VENDOR) ? name + strlen(VENDOR) : name;
}

static bool is_flag(const struct rule *rule)
{
	return !rule->max && !rule->choices;
}

void properties_print(void)
{
	for (const struct rule *rule = rules; rule->name; rule++)
		if (rule == rules || strcmp(rule->name, rule[-1].name))
			printf("%s%s\n", property_short_name(rule->name),
			       is_flag(rule) ? "" : "=N");
}

struct property *properties_find(const struct property *properties, const char *name)
{
	for (; properties && properties->name; properties++)
		if (!strcmp(properties->name, name))
			return (struct property *)properties;
	return NULL;
}

/* Whether --property takes it, and it can go over from an earlier install to another. */
bool properties_can_keep(const char *name, bool same_module, bool on_i2c)
{
	for (const struct rule *rule = rules; rule->name; rule++)
		if (!strcmp(rule->name, name))
			return (on_i2c || !rule->needs_i2c) &&
			       (same_module || (!rule->chips && !rule->is_of_glass));
	return false;
}

static const struct rule *find_rule(const struct module *module, const char *name)
{
	bool known = false;

	for (const struct rule *rule = rules; rule->name; rule++) {
		if (strcmp(property_short_name(rule->name), name))
			continue;
		if (!rule->chips || g_regex_match_simple(rule->chips, module_chip(module), 0, 0))
			return rule;
		known = true;
	}
	if (known)
		die_usage("--property %s does not go with %s, whose chip lacks that", name,
			  module->name);
	die_usage("unknown property '%s'; oledctl overlay --list-properties lists them", name);
}

/* There is room for every rule's property. */
static void set(struct property *properties, const char *name, int value)
{
	while (properties->name && strcmp(properties->name, name))
		properties++;
	*properties = (struct property){ name, value };
}

static void take_out(struct property *properties, const char *name, const struct module *module)
{
	struct property *property = properties_find(properties, name);

	if (!property)
		die_usage("--property %s cannot be turned off: the node of %s does not have it",
			  property_short_name(name), module->name);
	for (; property->name; property++)
		*property = property[1];
}

static void apply_request(struct property *properties, const struct module *module,
			  const struct rule *rule, const char *value)
{
	g_autofree char *option = g_strconcat("--property ", property_short_name(rule->name), NULL);

	if (is_flag(rule)) {
		if (value && find_choice(value, OFF) >= 0)
			take_out(properties, rule->name, module);
		else if (value && find_choice(value, ON) < 0)
			die_usage("%s cannot be '%s': it takes no value, or off", option, value);
		else
			set(properties, rule->name, PROPERTY_FLAG);
		return;
	}
	if (!value)
		die_usage("%s needs a number after =", option);
	if (rule->choices)
		parse_choice(option, value, rule->choices);
	set(properties, rule->name, parse_number(option, value, rule->min, rule->max ?: G_MAXINT));
}

/* The driver would refuse these, and the panel would stay dark after the reboot. */
static void check_together(const struct property *properties, const struct module *module)
{
	const struct property *offset = properties_find(properties, VENDOR "col-offset");
	const struct property *width = properties_find(properties, VENDOR "width");
	int columns = find_rule(module, "width")->max;
	int used = width ? width->value : module->columns;

	if (offset && offset->value + used > columns)
		die_usage("col-offset cannot be %d: %d columns from there overrun the chip's %d",
			  offset->value, used, columns);
	if (!properties_find(properties, VENDOR "external-vcc"))
		return;
	if (properties_find(properties, VENDOR "internal-vcc") || properties_find(properties, PUMP))
		die_usage("external-vcc turns the chip's converter off, so it goes with %s",
			  "neither internal-vcc nor charge-pump-microvolt");
}

/* The driver knows a chip's common module by the compatible, and the others by their size. */
static void describe_module(struct property *properties, const struct module *module,
			    const char *requests)
{
	int count = module == module_by_compatible(module->compatible) ? 0 : 2;

	/* Another size would choose another module. */
	if (g_regex_match_simple(NEEDS_WHOLE_GLASS, requests, G_REGEX_RAW, 0) ||
	    (count && (strstr(requests, "width=") || strstr(requests, "height="))))
		count = G_MAXINT;
	for (int i = 0; module->glass && module->glass[i].name && i < count; i++)
		properties[i] = module->glass[i];
}

/*
 * Return the properties of the module's node, then an empty one. The caller frees them.
 * requests is NULL, or a list such as "solomon,write-only,col-offset=4".
 */
struct property *properties_choose(const struct module *module, bool on_i2c, const char *requests)
{
	struct property *properties = g_new0(struct property, G_N_ELEMENTS(rules));
	g_autoptr(GString) list = g_string_new(requests);
	g_auto(GStrv) words = NULL;

	g_string_replace(list, VENDOR, "", 0);
	if (requests && !list->len)
		die_usage("--property needs a name; oledctl overlay --list-properties lists them");
	words = g_strsplit(list->str, ",", 0);
	describe_module(properties, module, list->str);
	for (char **word = words; *word; word++) {
		g_auto(GStrv) parts = g_strsplit(*word, "=", 2);
		const struct rule *rule = find_rule(module, *parts ?: "");

		if (rule->needs_i2c && !on_i2c)
			die_usage("--property %s is for I2C", *parts);
		apply_request(properties, module, rule, parts[1]);
	}
	check_together(properties, module);
	return properties;
}
