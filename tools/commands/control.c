// SPDX-License-Identifier: GPL-2.0-only
/* oledctl get and oledctl set: the controls of Documentation/ABI. */
#include <errno.h>
#include <stdio.h>

#include "commands/commands.h"
#include "panel/panel.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"

#define MODULE_PARAMETERS "/sys/module/ssd1306_drm/parameters"

enum home { PANEL, BACKLIGHT, MODULE };

static const char flag[] = "0 or 1";
static const char period[] = "0, or 100 to 86400000";

static const struct control {
	const char *name;
	const char *values;	/* NULL if it cannot be set */
	const char *limits;	/* the control that completes values */
	enum home home;
} controls[] = {
	{ "chip" },
	{ "bus" },
	{ "size" },
	{ "state" },
	{ "brightness", "0 to 255", .home = BACKLIGHT },
	{ "bl_power", "0 (on) or 4 (off)", .home = BACKLIGHT },
	{ "threshold", "1 to 255" },
	{ "dither", flag },
	{ "invert", flag },
	{ "all_on", flag },
	{ "refresh_rate", "a rate between these:", "refresh_rate_range" },
	{ "refresh_rate_range" },
	{ "fade", "off, out or blink" },
	{ "fade_interval", "a multiple of 8 from 8 to 128" },
	{ "zoom", flag },
	{ "scroll", "off, left, right or, on some chips, up" },
	{ "scroll_pages", "the first and the last band of 8 rows, as in 0 3" },
	{ "scroll_interval", "one of", "scroll_intervals" },
	{ "scroll_intervals" },
	{ "scroll_rows", "a number that with scroll_fixed_rows is less than the height" },
	{ "scroll_fixed_rows", "a number that with scroll_rows is less than the height" },
	{ "start_line_scroll", flag },
	{ "max_transfer", "0, or 2 to 65535" },
	{ "repair", "1" },
	{ "idle_ms", period },
	{ "idle_action", "dim or off" },
	{ "shift_ms", period },
	{ "shift_pixels", "1 or 2" },
	{ "keep_picture", flag },
	{ "heal_ms", period, .home = MODULE },
	{}
};

static const char *folder_of(const struct panel *panel, const struct control *control)
{
	if (control->home == MODULE)
		return MODULE_PARAMETERS;
	return control->home == BACKLIGHT ? panel->backlight : panel->controls;
}

static const struct control *find_control(const struct panel *panel, const char *name)
{
	g_autofree char *spelled = g_strdelimit(g_strdup(name), "-", '_');
	const struct control *control = controls;
	g_autofree char *file = NULL;

	while (control->name && strcmp(control->name, spelled))
		control++;
	if (!control->name)
		die_usage("there is no control '%s'; oledctl get lists them", name);
	file = find_name(folder_of(panel, control), control->name);
	if (!file)
		die("%s has no %s: its chip or its wiring lacks it", panel->name, control->name);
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
		g_autofree char *value = attribute_read(folder_of(panel, control), control->name);

		if (value)
			printf("%-19s%s\n", control->name, value);
	}
	for (; *names; names++) {
		const struct control *control = find_control(panel, *names);
		g_autofree char *value = attribute_read(folder_of(panel, control), control->name);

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

static void apply(const struct panel *panel, const struct setting *setting)
{
	const struct control *control = setting->control;
	const char *value = setting->value->str;
	const char *limits = NULL;

	if (control->values == flag && (!strcmp(value, "on") || !strcmp(value, "off")))
		value = strcmp(value, "on") ? "0" : "1";
	if (attribute_write(folder_of(panel, control), control->name, value))
		return;
	if (errno != EINVAL && errno != ERANGE)
		die_errno("set", control->name);
	if (control->limits)
		limits = attribute_read(panel->controls, control->limits);
	die("%s cannot be '%s': it takes %s%s%s", control->name, value, control->values,
	    limits ? " " : "", limits ?: "");
}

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

int cmd_set(char **argv)
{
	g_autofree struct setting *settings = g_new(struct setting, g_strv_length(argv));
	const struct panel *panel;
	int count = 0;
	char **words;

	panel_add_option();
	words = options_parse(argv, "CONTROL VALUE [CONTROL VALUE]...", 1, G_MAXINT);
	panel = panel_choose();
	while (*words)
		words = parse_setting(panel, words, &settings[count++]);
	for (int i = 0; i < count; i++) {
		apply(panel, &settings[i]);
		g_string_free(settings[i].value, TRUE);
	}
	return EXIT_SUCCESS;
}
