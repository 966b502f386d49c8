// SPDX-License-Identifier: GPL-2.0-only
/* The controls of Documentation/ABI: what each takes, and reading and writing them. */
#include <errno.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/controls.h"
#include "lib/root.h"

static const char flag[] = "0 or 1";
static const char period[] = "0, or 100 to 86400000";

const struct control controls[] = {
	{ "chip" },
	{ "layout" },
	{ "described_chip" },
	{ "status_read" },
	{ "bus" },
	{ "size" },
	{ "state" },
	{ "brightness", "0 to 255", .home = IN_BACKLIGHT },
	{ "bl_power", "0 (on) or 4 (off)", .home = IN_BACKLIGHT },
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
	{ "repair", "1", .is_action = true },
	{ "idle_ms", period },
	{ "idle_action", "dim or off" },
	{ "shift_ms", period },
	{ "shift_pixels", "1 or 2" },
	{ "shift_direction", "both or sideways" },
	{ "keep_picture", flag },
	{ "deep_dim", flag },
	{ "plain_mode", flag },
	{ "blinking_repair", flag },
	{ "heal_ms", period, .home = IN_MODULE },
	{}
};

static const char *folder_of(const struct panel *panel, const struct control *control)
{
	if (control->home == IN_MODULE)
		return root_path("/sys/module/ssd1306_drm/parameters");
	return control->home == IN_BACKLIGHT ? panel->backlight : panel->controls;
}

/* The name may have - for _. Return NULL if there is no such control. */
const struct control *control_find(const char *name)
{
	g_autofree char *spelled = g_strdelimit(g_strdup(name), "-", '_');

	for (const struct control *control = controls; control->name; control++)
		if (!g_ascii_strcasecmp(control->name, spelled))
			return control;
	return NULL;
}

/* Return the value, which the caller frees, or NULL. */
char *control_read(const struct panel *panel, const struct control *control)
{
	return attribute_read(folder_of(panel, control), control->name);
}

/* Return NULL if the panel has the control, or else a message, which the caller frees. */
char *control_check(const struct panel *panel, const struct control *control)
{
	if (path_exists(folder_of(panel, control), control->name))
		return NULL;
	return g_strdup_printf("%s has no %s: its chip or its wiring lacks it",
			       panel->name, control->name);
}

/* Return NULL on success, or else a message, which the caller frees. */
char *control_write(const struct panel *panel, const struct control *control, const char *value)
{
	g_autofree char *word = g_ascii_strdown(value, -1);
	char *absent = control_check(panel, control);
	g_autofree char *limits = NULL;
	const char *written = word;

	if (absent)
		return absent;
	if (control->values == flag && (!strcmp(word, "on") || !strcmp(word, "off")))
		written = strcmp(word, "on") ? "0" : "1";
	if (attribute_write(folder_of(panel, control), control->name, written))
		return NULL;
	if (errno != EINVAL && errno != ERANGE)
		return g_strdup_printf("cannot set %s: %s%s", control->name, g_strerror(errno),
				       errno == EACCES && geteuid() ? "; try sudo" : "");
	if (control->limits)
		limits = attribute_read(panel->controls, control->limits);
	return g_strdup_printf("%s cannot be '%s': it takes %s%s%s", control->name, value,
			       control->values, limits ? " " : "", limits ?: "");
}
