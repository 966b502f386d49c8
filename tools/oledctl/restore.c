// SPDX-License-Identifier: GPL-2.0-only
/* oledctl restore: applying the saved settings. udev runs it when a panel appears. */
#include "lib/options.h"
#include "lib/panel/override.h"
#include "lib/panel/saved.h"
#include "lib/report.h"
#include "oledctl/commands.h"

static bool console_only, light_only;
static int failures;

static void report_line(const struct saved_line *line, const char *error)
{
	note("%s, line %d: %s", saved_path(), line->number, error);
	failures++;
}

static void report_bad_lines(void)
{
	for (const GList *link = saved_lines(); link; link = link->next) {
		const struct saved_line *line = link->data;

		if (line->error)
			report_line(line, line->error);
	}
}

/* It is a command of its own, since it needs the fonts and may die. */
static void restore_console(const struct panel *panel)
{
	const struct saved_line *size = saved_find(panel, SAVED_CONSOLE_SIZE);
	const struct saved_line *state = saved_find(panel, SAVED_CONSOLE);
	g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
	const char *const argv[] = {
		self ?: "oledctl", "console", "--panel", panel->name, state ? state->value : NULL,
		size ? "--size" : NULL, size ? size->value : NULL, NULL
	};
	int status;

	if (state && (!g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL,
				    NULL, NULL, &status, NULL) || status))
		report_line(state, "the console could not be moved");
}

static void restore_panel(const struct panel *panel)
{
	if (light_only) {
		overrides_recover(panel);
		return;
	}
	restore_console(panel);
	for (const GList *link = saved_lines(); link; link = link->next) {
		const struct saved_line *line = link->data;
		const struct control *control = line->key ? control_find(line->key) : NULL;
		g_autofree char *error = NULL;

		if (!control || !saved_is_for(line, panel))
			continue;
		/* Moving the console sets the threshold, and a saved one must win. */
		if (console_only && strcmp(control->name, "threshold"))
			continue;
		error = control_write(panel, control, line->value);
		if (error)
			report_line(line, error);
	}
}

int cmd_restore(char **argv)
{
	const struct option_spec specs[] = {
		{ "console", 0, NULL, "only put the console where it was saved",
		  OPTION_FLAG(&console_only) },
		{ "light", 0, NULL, "only undo a killed program's dimming and blanking",
		  OPTION_FLAG(&light_only) },
		{}
	};

	options_add(specs);
	panel_add_option();
	options_parse(argv, "", 0, 0);
	if (!light_only)
		report_bad_lines();
	if (panel_was_named())
		restore_panel(panel_choose());
	else
		for (struct panel **panel = panel_list(); *panel; panel++)
			restore_panel(*panel);
	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
