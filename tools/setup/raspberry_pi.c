// SPDX-License-Identifier: GPL-2.0-only
/* Having a Raspberry Pi's firmware apply an overlay. */
#include <stdio.h>

#include "panel/panel.h"
#include "panel/root.h"
#include "setup/boot.h"
#include "setup/changes.h"
#include "setup/config_txt.h"
#include "setup/devicetree.h"
#include "setup/overlay.h"
#include "support/files.h"
#include "support/report.h"

#define CONSOLE_COMMENT	"# oledctl: keep /dev/fb0, and so the console, for the monitor"
#define CONSOLE_LINE	"dtparam=drm_fb0_vc4"
#define MULTILINE_RAW	(G_REGEX_RAW | G_REGEX_MULTILINE | G_REGEX_NEWLINE_ANYCRLF)

static const struct config_entry *entries_of(const struct boot *boot)
{
	static const char *model;

	if (boot->is_running && !model)
		model = attribute_read(devicetree_root(), "model");
	return config_txt_read(boot->folder, model);
}

static bool entry_matches(const struct config_entry *entry, const char *key, const char *pattern)
{
	return entry->applies && !strcmp(entry->key, key) &&
	       g_regex_match_simple(pattern, entry->value, G_REGEX_RAW | G_REGEX_CASELESS, 0);
}

/* Return the values that a prefix may have at the next boot, such as under [tryboot]. */
static GList *possible_prefixes(const struct boot *boot, const char *key, const char *usual)
{
	GList *values = g_list_append(NULL, (char *)usual);

	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++) {
		if (!entry_matches(entry, key, ""))
			continue;
		if (strstr(entry->value, "../"))
			die("%s, line %d: %s=%s leads out of the boot folder",
			    entry->file, entry->line, key, entry->value);
		if (entry->applies == APPLIES)
			g_clear_list(&values, NULL);
		values = g_list_append(values, (char *)entry->value);
	}
	return values;
}

/* Add the overlay's path if its folder exists. Return whether the prefix has a README. */
static bool add_path(GPtrArray *paths, const struct boot *boot, const char *os_prefix,
		     const char *overlay_prefix, const char *name)
{
	g_autofree char *file = g_strconcat(os_prefix, overlay_prefix, name, ".dtbo", NULL);
	g_autofree char *readme = g_strconcat(os_prefix, overlay_prefix, "README", NULL);
	g_autofree char *path = g_build_filename(boot->folder, file, NULL);
	g_autofree char *folder = g_path_get_dirname(path);

	if (g_file_test(folder, G_FILE_TEST_IS_DIR) &&
	    !g_ptr_array_find_with_equal_func(paths, path, g_str_equal, NULL))
		g_ptr_array_add(paths, g_steal_pointer(&path));
	return path_exists(boot->folder, readme);
}

static char **pi_overlay_paths(const struct boot *boot, const char *name)
{
	g_autoptr(GList) systems = possible_prefixes(boot, "os_prefix", "");
	g_autoptr(GList) overlays = possible_prefixes(boot, "overlay_prefix", "overlays/");
	GPtrArray *paths = g_ptr_array_new();

	for (const GList *os = systems; os; os = os->next) {
		for (const GList *overlay = overlays; overlay; overlay = overlay->next) {
			/* Without a README there, the firmware leaves os_prefix out. */
			if (*(char *)overlay->data == '/' ||
			    !add_path(paths, boot, os->data, overlay->data, name))
				add_path(paths, boot, "", overlay->data, name);
		}
	}
	g_ptr_array_add(paths, NULL);
	return (char **)g_ptr_array_free(paths, FALSE);
}

static char **pi_enabled_overlays(const struct boot *boot)
{
	g_autoptr(GStrvBuilder) names = g_strv_builder_new();

	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++)
		if (entry_matches(entry, "dtoverlay", "."))
			g_strv_builder_add(names, entry->value);
	return g_strv_builder_end(names);
}

static char *pi_find_clock(const struct boot *boot, const char *controller)
{
	const char *bus = !strcmp(controller, "i2c_arm") ? "i2c1" :
			  !strcmp(controller, "i2c_vc") ? "i2c0" : controller;
	const char *aliases = !strcmp(bus, "i2c1") ? "|i2c_arm|i2c" :
			      !strcmp(bus, "i2c0") ? "|i2c_vc" : "";
	g_autofree char *parameter = g_strdup_printf("^(%s%s)_baudrate\\b", bus, aliases);
	const struct config_entry *last = NULL;

	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++) {
		/* An overlay such as i2c3 or i2c1-pi5 has a parameter of its own. */
		bool own = entry->overlay && g_str_has_prefix(entry->overlay, bus) &&
			   entry_matches(entry, "dtparam", "^baudrate\\b");

		if (own || entry_matches(entry, "dtparam", parameter))
			last = entry;
	}
	return last ? g_strdup_printf("%s has %s on line %d", last->file, last->value, last->line) :
		      NULL;
}

static bool should_reserve_fb0(const struct boot *boot)
{
	g_autofree char *driver = link_name(root_path("/sys/class/graphics/fb0"), "device/driver");

	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++)
		if (entry_matches(entry, "dtparam", "^drm_fb(0_|\\d_vc4)"))
			return false;
	if (!boot->is_running || !driver || panel_owns_driver(driver) ||
	    g_regex_match_simple("^(vc4|simple|bcm2708)|ssd13|sh1106", driver, G_REGEX_RAW, 0))
		return true;
	note("leaving out " CONSOLE_LINE ": it would take /dev/fb0 from the screen of %s", driver);
	return false;
}

static bool is_enabled(const struct boot *boot, const char *name)
{
	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++) {
		if (!entry_matches(entry, "dtoverlay", "") || strcmp(entry->value, name))
			continue;
		if (entry->applies == APPLIES_MAYBE)
			note("%s, line %d, loads the overlay only where its [filter] holds",
			     entry->file, entry->line);
		return true;
	}
	return false;
}

/*
 * Each addition starts with a line end, so that it can be cut out again whether or not the
 * file ended with one. [all] ends any filter.
 */
static void pi_enable(const struct boot *boot, const char *name)
{
	g_autoptr(GString) text = boot_load_text(boot->config);
	g_autoptr(GString) added = g_string_new(NULL);
	g_autoptr(GString) told = g_string_new(NULL);

	if (!is_enabled(boot, name)) {
		g_string_append_printf(added, "\n[all]\ndtoverlay=%s\n", name);
		g_string_append_printf(told, "\nAdded dtoverlay=%s to %s.", name, boot->config);
	}
	if (should_reserve_fb0(boot)) {
		g_string_append(added, "\n" CONSOLE_COMMENT "\n[all]\n" CONSOLE_LINE "\n");
		g_string_append_printf(told, "\nAdded %s to %s, which keeps %s.", CONSOLE_LINE,
				       boot->config, "/dev/fb0 and the console for the monitor");
	}
	if (!added->len)
		return;
	if (strstr(text->str, "\r\n"))
		g_string_replace(added, "\n", "\r\n", 0);
	g_string_append(text, added->str);
	boot_plan_backup(boot, text);
	change_write(boot->config, text->str, text->len, "%s", told->str + 1);
}

static bool find_text(const GString *text, const char *pattern, int *start, int *end)
{
	g_autoptr(GRegex) regex = g_regex_new(pattern, MULTILINE_RAW, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;

	return g_regex_match(regex, text->str, 0, &match) &&
	       g_match_info_fetch_pos(match, 0, start, end);
}

/* Whether settings come before the next [all], and so rely on an earlier one. */
static bool relies_on_all(const char *rest)
{
	return !g_regex_match_simple("\\A(\\s|#.*)*+(\\[all\\]|\\z)", rest, MULTILINE_RAW, 0);
}

/* Whether a filter other than [all] may be in force at the end of the text. */
static bool ends_filtered(const char *text, int length)
{
	g_autofree char *before = g_strndup(text, length);

	return g_regex_match_simple("^\\s*(\\[(?!all\\])|include\\s)(?![\\s\\S]*^\\s*\\[all\\])",
				    before, MULTILINE_RAW, 0);
}

/* Cut out what pi_enable() added, if it is still as it was written, with one kind of line end. */
static bool cut_addition(GString *text, const char *comment, const char *line)
{
	g_autofree char *above = comment ? g_strdup_printf("\\Q%s\\E\\1", comment) : NULL;
	g_autofree char *pattern = g_strdup_printf("(\\r?\\n)%s\\[all\\]\\1\\Q%s\\E(\\1|\\z)",
						   above ?: "", line);
	const char *eol = strstr(text->str, "\r\n") ? "\r\n" : "\n";
	int start, end;

	if (!find_text(text, pattern, &start, &end))
		return false;
	g_string_erase(text, start, end - start);
	if (relies_on_all(text->str + start) && ends_filtered(text->str, start)) {
		g_string_insert(text, start, eol);
		g_string_insert(text, start, "[all]");
	}
	if (start && !strchr("\r\n", text->str[start - 1]) && !strchr("\r\n", text->str[start]))
		g_string_insert(text, start, eol);
	return true;
}

/* Cut out the lines that load an overlay, wherever the owner has moved them. */
static bool cut_lines(GString *text, const char *name)
{
	g_autofree char *pattern = g_strdup_printf("^\\h*dtoverlay\\h*=\\h*%s(?![\\w.-]).*\\R?",
						   name);
	bool found = false;
	int start, end;

	for (; find_text(text, pattern, &start, &end); found = true)
		g_string_erase(text, start, end - start);
	return found;
}

static void disable_in_includes(const struct boot *boot, const char *name)
{
	GHashTable *done = g_hash_table_new(NULL, NULL);

	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++) {
		g_autoptr(GString) text = NULL;

		if (!entry_matches(entry, "dtoverlay", "") || strcmp(entry->value, name) ||
		    entry->file == boot->config || !g_hash_table_add(done, (char *)entry->file))
			continue;
		text = boot_load_text(entry->file);
		cut_lines(text, name);
		change_write(entry->file, text->str, text->len, "Took dtoverlay=%s out of %s.",
			     name, entry->file);
	}
	g_hash_table_unref(done);
}

static void pi_disable(const struct boot *boot, const char *name, bool last)
{
	g_autofree char *line = g_strconcat("dtoverlay=", name, NULL);
	g_autoptr(GString) text = boot_load_text(boot->config);
	bool console = last && cut_addition(text, CONSOLE_COMMENT, CONSOLE_LINE);
	bool overlay = cut_addition(text, NULL, line);

	if (!overlay) {
		overlay = cut_lines(text, name);
		disable_in_includes(boot, name);
	}
	change_write(boot->config, text->str, text->len, "Took %s%s%s out of %s.",
		     overlay ? line : "", overlay && console ? " and " : "",
		     console ? CONSOLE_LINE : "", boot->config);
}

const struct boot_loader raspberry_pi_loader = {
	.config = "config.txt",
	.overlay_paths = pi_overlay_paths,
	.enabled_overlays = pi_enabled_overlays,
	.find_clock = pi_find_clock,
	.enable = pi_enable,
	.disable = pi_disable,
};
