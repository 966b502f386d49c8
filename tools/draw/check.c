// SPDX-License-Identifier: GPL-2.0-only
/* oledctl check: the owner says what the panel shows, and gets cures and a report. */
#include <stdio.h>
#include <sys/utsname.h>

#include "draw/check/takeover.h"
#include "draw/check/trials.h"
#include "draw/commands.h"
#include "lib/files.h"
#include "lib/options.h"
#include "lib/root.h"

static void describe_panel(GString *report)
{
	static const char * const facts[] = {
		"chip", "described_chip", "bus", "size", "status_read", "plain_mode",
		"max_transfer", "heal_ms",
	};
	g_autofree char *driver = attribute_read(root_path("/sys/module/ssd1306_drm"), "version");
	struct utsname system;

	for (size_t i = 0; i < G_N_ELEMENTS(facts); i++) {
		g_autofree char *value = takeover_get(facts[i]);

		if (value)
			g_string_append_printf(report, "%-18s %s\n", facts[i], value);
	}
	g_string_append_printf(report, "%-18s %s\n", "oledctl", OLEDCTL_VERSION);
	g_string_append_printf(report, "%-18s %s\n", "driver", driver ?: "unknown");
	if (!uname(&system))
		g_string_append_printf(report, "%-18s %s %s\n", "kernel", system.release,
				       system.machine);
}

int cmd_check(char **argv)
{
	g_autoptr(GString) answers = g_string_new(NULL);
	g_autoptr(GString) facts = g_string_new(NULL);
	const struct panel *panel;
	bool all_well;

	panel_add_option();
	options_parse(argv, "", 0, 0);
	panel = panel_choose();

	takeover_begin(panel);
	printf("This takes about two minutes. Stop other programs that draw on %s first.\n"
	       "Its picture and settings are put back at the end, also after Ctrl-C.\n",
	       panel->name);
	all_well = trials_run(panel, answers);
	/* Afterwards, since a panel that has never been lit has not been identified. */
	describe_panel(facts);
	takeover_end();

	printf("\nPlease file this as an issue in the repository that you cloned this from.\n"
	       "It is a bug report, or welcome news if all is well:\n\n%s%s", facts->str,
	       answers->str);
	return all_well ? EXIT_SUCCESS : EXIT_FAILURE;
}
