// SPDX-License-Identifier: GPL-2.0-only
/* oledctl list: the panels, for people or as JSON. */
#include <stdio.h>

#include "lib/files.h"
#include "lib/options.h"
#include "lib/panel/panel.h"
#include "lib/report.h"
#include "oledctl/commands.h"

#define ROW "%-12s %-9s %-10s %-7s %-8s %-6s %-5s"

static const char *const counter_names[] = { "frames", "bytes", "transfers", "errors" };

struct facts {
	char *chip, *bus, *state;
	char *counters;		/* NULL without access to debugfs */
};

static unsigned long long counter(const struct facts *facts, const char *name)
{
	const char *line = strstr(facts->counters, name);

	return line ? strtoull(line + strlen(name) + 1, NULL, 10) : 0;
}

static void print_row(const struct panel *panel, const struct facts *facts)
{
	g_autofree char *size = g_strdup_printf("%dx%d", panel->width, panel->height);

	printf(ROW, panel->name, facts->chip, facts->bus, size, facts->state,
	       strrchr(panel->card, '/') + 1, panel->fb ? strrchr(panel->fb, '/') + 1 : "-");
	for (size_t i = 0; i < G_N_ELEMENTS(counter_names); i++) {
		if (facts->counters)
			printf(" %9llu", counter(facts, counter_names[i]));
		else
			printf(" %9s", "-");
	}
	putchar('\n');
}

/* The kernel's names hold nothing that JSON would have to escape. */
static void print_member(const char *name, const char *value)
{
	printf(value ? "    \"%s\": \"%s\",\n" : "    \"%s\": null,\n", name, value);
}

static void print_object(const struct panel *panel, const struct facts *facts)
{
	puts("  {");
	print_member("name", panel->name);
	print_member("chip", facts->chip);
	print_member("bus", facts->bus);
	printf("    \"width\": %d,\n    \"height\": %d,\n", panel->width, panel->height);
	print_member("state", facts->state);
	print_member("card", panel->card);
	print_member("fb", panel->fb);
	print_member("controls", panel->controls);
	print_member("backlight", panel->backlight);
	printf("    \"counters\": ");
	for (size_t i = 0; facts->counters && i < G_N_ELEMENTS(counter_names); i++)
		printf("%s \"%s\": %llu", i ? "," : "{", counter_names[i],
		       counter(facts, counter_names[i]));
	printf("%s\n  }", facts->counters ? " }" : "null");
}

static void print_panel(const struct panel *panel, bool json)
{
	g_autofree char *chip = attribute_read(panel->controls, "chip");
	g_autofree char *bus = attribute_read(panel->controls, "bus");
	g_autofree char *state = attribute_read(panel->controls, "state");
	g_autofree char *counters = attribute_read(panel->debugfs, "counters");
	const struct facts facts = { chip, bus, state, counters };

	(json ? print_object : print_row)(panel, &facts);
}

int cmd_list(char **argv)
{
	struct panel **panels = panel_list();
	bool json = false;
	const struct option_spec specs[] = {
		{ "json", 'j', NULL, "write a JSON array", OPTION_FLAG(&json) },
		{}
	};

	options_add(specs);
	options_parse(argv, "", 0, 0);
	if (json)
		puts("[");
	else if (!*panels)
		note("no panel found; oledctl doctor tells why");
	else
		printf(ROW " %9s %9s %9s %9s\n", "PANEL", "CHIP", "BUS", "SIZE", "STATE", "CARD",
		       "FB", "FRAMES", "BYTES", "TRANSFERS", "ERRORS");
	for (; *panels; panels++) {
		print_panel(*panels, json);
		if (json)
			puts(panels[1] ? "," : "");
	}
	if (json)
		puts("]");
	return EXIT_SUCCESS;
}
