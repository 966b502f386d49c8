// SPDX-License-Identifier: GPL-2.0-only
/* Buttons beside the panel, as the user names them. */
#include <glib.h>

#include "lib/report.h"
#include "setup/overlay/buttons.h"

const char *const button_roles[BUTTON_COUNT] = {
	"a", "b", "c", "up", "down", "left", "right", [BUTTON_PRESS] = "press"
};

static int find_role(const char *role)
{
	for (int i = 0; i < BUTTON_COUNT; i++)
		if (!g_ascii_strcasecmp(role, button_roles[i]))
			return i;
	die_usage("--button has no role '%s': it takes a, b, c, up, down, left, right or press",
		  role);
}

static int find_free_role(const struct pin *pins, const char *pin)
{
	for (int i = 0; i < BUTTON_COUNT; i++)
		if (!pins[i].name)
			return i;
	die_usage("--button %s is one too many: there can be %d", pin, BUTTON_COUNT);
}

/* list is such as "up=17,5". A role replaces what pins has for it; other pins take free roles. */
void buttons_name_pins(struct pin *pins, const char *list)
{
	g_auto(GStrv) words = g_strsplit(list, ",", 0);
	bool named[BUTTON_COUNT] = {};

	if (!*words)
		die_usage("--button needs a pin");
	for (char **word = words; *word; word++) {
		g_auto(GStrv) parts = g_strsplit(*word, "=", 2);
		int role;

		if (!strchr(*word, '='))
			continue;
		role = find_role(parts[0]);
		if (named[role])
			die_usage("button %s is named twice", button_roles[role]);
		named[role] = true;
		pins[role].name = g_intern_string(parts[1]);
	}
	for (char **word = words; *word; word++)
		if (!strchr(*word, '='))
			pins[find_free_role(pins, *word)].name = g_intern_string(*word);
}
