// SPDX-License-Identifier: GPL-2.0-only
/* oledctl get and oledctl set. */
#include <stdio.h>

#include "lib/options.h"
#include "lib/panel/saved.h"
#include "lib/report.h"
#include "oledctl/commands.h"

static const struct control *find_control(const struct panel *panel, const char *name)
{
	const struct control *control = control_find(name);
	char *absent;

	if (!control)
		die_usage("there is no control '%s'; oledctl get lists them", name);
	absent = control_check(panel, control);
	if (absent)
		die("%s", absent);
	return control;
}

int cmd_get(char **argv)
{
	const struct panel *panel;
	char **names;

	panel_add_option();
	names = options_parse(argv, "[CONTROL]...", 0, G_MAXINT);
	panel = panel_choose();
	for (const struct control *control = controls; !*names && control->name; control++) {
		g_autofree char *value = control_read(panel, control);

		if (value)
			printf("%-19s%s\n", control->name, value);
	}
	for (; *names; names++) {
		const struct control *control = find_control(panel, *names);
		g_autofree char *value = control_read(panel, control);

		if (!value)
			die("%s can only be set", control->name);
		puts(value);
	}
	return EXIT_SUCCESS;
}

struct setting {
	const struct control *control;
	GString *value;
};

/* Read NAME=VALUE or NAME VALUE, where a value may go on in further numbers. */
static char **parse_setting(const struct panel *panel, char **words, struct setting *setting)
{
	char *name = *words++, *value = strchr(name, '=');

	if (value)
		*value++ = 0;
	else if (*words)
		value = *words++;
	setting->control = find_control(panel, name);
	if (!setting->control->values)
		die_usage("%s can only be read", name);
	if (!value)
		die_usage("%s needs a value", name);
	setting->value = g_string_new(value);
	while (*words && g_ascii_isdigit(**words))
		g_string_append_printf(setting->value, " %s", *words++);
	return words;
}

static void apply(const struct panel *panel, const struct setting *setting, bool save)
{
	/* The kernel takes a line end after a value; the saved file would not. */
	g_autofree char *value = g_strdelimit(g_string_free(setting->value, FALSE), "\r\n", ' ');
	char *error = control_write(panel, setting->control, g_strchomp(value));

	if (error)
		die("%s%s", error, save ? "; nothing was saved" : "");
	if (save && !setting->control->is_action)
		saved_set(panel, setting->control->name, value);
}

int cmd_set(char **argv)
{
	g_autofree struct setting *settings = g_new(struct setting, g_strv_length(argv));
	const struct panel *panel;
	bool save = false;
	int count = 0;
	char **words;
	const struct option_spec specs[] = {
		{ "save", 0, NULL, "also keep them for the next boot", OPTION_FLAG(&save) },
		{}
	};

	options_add(specs);
	panel_add_option();
	words = options_parse(argv, "CONTROL VALUE [CONTROL VALUE]...", 1, G_MAXINT);
	panel = panel_choose();
	while (*words)
		words = parse_setting(panel, words, &settings[count++]);
	if (save)
		saved_begin();
	for (int i = 0; i < count; i++)
		apply(panel, &settings[i], save);
	if (save)
		saved_commit();
	return EXIT_SUCCESS;
}
