// SPDX-License-Identifier: GPL-2.0-only
/* Having a Raspberry Pi's firmware apply an overlay. */
#include <stdio.h>

#include "lib/changes.h"
#include "lib/files.h"
#include "lib/panel/panel.h"
#include "lib/report.h"
#include "lib/root.h"
#include "setup/boot/boot.h"
#include "setup/boot/config_edit.h"
#include "setup/boot/config_txt.h"
#include "setup/boot/ownership.h"
#include "setup/boot/pi_devices.h"
#include "setup/boot/updates.h"
#include "setup/devicetree/devicetree.h"

#define CONSOLE_COMMENT	"# oledctl: keep /dev/fb0, and so the console, for the monitor"
#define CONSOLE_LINE	"dtparam=drm_fb0_vc4"
#define MADE_BY_US	"# Made by oledctl overlay --install\n"
#define OWNERS_INCLUDE	"(?i)^(?:" UTF8_BOM ")?\\h*include\\h+(user(config|cfg)\\.txt)\\h*(#.*)?$"
#define UBUNTU_PREFIX	"(?m)^\\h*os_prefix\\h*=\\h*current/"
#define DEBIAN_CUSTOM	"/etc/default/raspi-firmware-custom"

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

/* Raspberry Pi OS has a hook of the same name, which leaves config.txt alone. */
static bool is_written_by_debian(const struct boot *boot, const char *config)
{
	g_autofree char *hook = attribute_read(root_path("/etc/kernel/postinst.d"),
					       "z50-raspi-firmware");

	return strstr(config, DEBIAN_CUSTOM) ||
	       (boot->is_running && hook && strstr(hook, DEBIAN_CUSTOM));
}

/*
 * Debian writes config.txt anew for each kernel, and copies a file of /etc into it. Volumio
 * and older Ubuntu replace it too, and include a file that is the owner's.
 */
static bool pi_recognise(struct boot *boot)
{
	g_autoptr(GRegex) include = g_regex_new(OWNERS_INCLUDE, G_REGEX_RAW | G_REGEX_MULTILINE |
						G_REGEX_NEWLINE_ANYCRLF, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;
	g_autofree char *config = NULL;

	boot->config = boot_file(boot, "config.txt");
	if (!boot->config || !g_file_get_contents(root_resolve(boot->config), &config, NULL, NULL))
		return boot->config;
	if (g_regex_match_simple(UBUNTU_PREFIX, config, G_REGEX_RAW, 0))
		boot->updates = UPDATES_OF_UBUNTU;
	else if (boot->is_running && file_exists(root_path("/etc/armbian-release")))
		boot->updates = UPDATES_OF_ARMBIAN;
	boot->is_debians = is_written_by_debian(boot, config);
	if (boot->is_debians) {
		boot->user_config = boot->is_running ? root_path(DEBIAN_CUSTOM) : NULL;
	} else if (g_regex_match(include, config, 0, &match)) {
		g_autofree char *name = g_match_info_fetch(match, 1);
		g_autofree char *path = g_build_filename(boot->folder, name, NULL);

		boot->user_config = g_intern_string(path);
	}
	return true;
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

	/* Debian ships no overlays, and so no folder for them. */
	if ((g_file_test(root_resolve(folder), G_FILE_TEST_IS_DIR) ||
	     (boot->is_debians && !*os_prefix)) &&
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
	if (paths->len && updates_spare_path(boot, name))
		g_ptr_array_add(paths, g_strdup(updates_spare_path(boot, name)));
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

static void pi_add_devices(const struct boot *boot, const char *controller)
{
	pi_devices_add(boot, entries_of(boot), controller);
}

static bool should_reserve_fb0(const struct boot *boot)
{
	g_autofree char *driver = link_name(root_path("/sys/class/graphics/fb0"), "device/driver");

	/* Only Raspberry Pi's own kernel knows the parameter. */
	if (boot->is_debians)
		return false;
	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++)
		if (entry_matches(entry, "dtparam", "^drm_fb(0_|\\d_vc4)"))
			return false;
	if (!boot->is_running || !driver || panel_owns_driver(driver) ||
	    g_regex_match_simple("^(vc4|simple|bcm2708)|ssd13|sh1106", driver, G_REGEX_RAW, 0))
		return true;
	note("leaving out " CONSOLE_LINE ": it would take /dev/fb0 from the screen of %s", driver);
	return false;
}

static bool loads(const struct config_entry *entry, const char *name)
{
	return entry_matches(entry, "dtoverlay", "") && !strcmp(entry->value, name);
}

/* A line in the file that is passed over does not count. That may be NULL. */
static bool is_enabled(const struct boot *boot, const char *name, const char *passed_over)
{
	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++) {
		if (!loads(entry, name) || entry->file == passed_over)
			continue;
		if (entry->applies == APPLIES_MAYBE)
			note("%s, line %d, loads the overlay only where its [filter] holds",
			     entry->file, entry->line);
		return true;
	}
	return false;
}

static GString *load_or_start(const char *path)
{
	return file_exists(path) ? boot_load_text(path) : g_string_new(MADE_BY_US);
}

/* name is NULL if the overlay is loaded already. */
static void plan_adding(const char *path, const char *name, bool reserve_fb0)
{
	g_autoptr(GString) text = load_or_start(path);
	g_autoptr(GString) told = g_string_new(NULL);
	g_autofree char *line = g_strconcat("dtoverlay=", name, NULL);
	const char *eol = config_line_end(text);

	if (name) {
		config_add(text, eol, NULL, line);
		g_string_append_printf(told, "\nAdded %s to %s.", line, path);
	}
	if (reserve_fb0) {
		config_add(text, eol, CONSOLE_COMMENT, CONSOLE_LINE);
		g_string_append_printf(told, "\nAdded %s to %s, which keeps %s.", CONSOLE_LINE,
				       path, "/dev/fb0 and the console for the monitor");
	}
	if (!told->len) {
		change_tidy(path);
		return;
	}
	if (!g_str_has_prefix(text->str, MADE_BY_US))
		plan_backup(path);
	change_write(path, text->str, text->len, "%s", told->str + 1);
}

/* Return whether the console's line goes. */
static bool plan_cutting(const struct boot *boot, const char *path, const char *name,
			 bool with_console)
{
	g_autoptr(GString) text = load_or_start(path);
	bool console = with_console && config_cut_addition(text, CONSOLE_COMMENT, CONSOLE_LINE);
	bool overlay = line_is_ours(boot, name) && config_cut_overlay(text, name);

	if (config_has_overlay(text, name))
		note("keeping your own line with dtoverlay=%s in %s", name, path);
	/* Debian has copied our file into config.txt, with its heading. */
	if (overlay && with_console && path == boot->config)
		g_string_replace(text, MADE_BY_US, "", 1);
	if (!strcmp(text->str, MADE_BY_US))
		change_remove(path);
	else
		change_write(path, text->str, text->len, "Took %s%s%s%s out of %s.",
			     overlay ? "dtoverlay=" : "", overlay ? name : "",
			     overlay && console ? " and " : "", console ? CONSOLE_LINE : "", path);
	return console;
}

/* Earlier releases wrote to config.txt here too. Their lines move. */
static void enable_in_included_file(const struct boot *boot, const char *name)
{
	bool console = plan_cutting(boot, boot->config, name, true);
	const char *passed_over = line_is_ours(boot, name) ? boot->config : NULL;

	plan_adding(boot->user_config, is_enabled(boot, name, passed_over) ? NULL : name,
		    console || should_reserve_fb0(boot));
}

/* Whether the firmware reads the owner's file on this board, whatever else holds. */
static bool includes_user_config(const struct boot *boot)
{
	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++)
		if (boot->user_config && entry->applies == APPLIES &&
		    !strcmp(entry->key, "include") &&
		    !strcmp(entry->value, strrchr(boot->user_config, '/') + 1))
			return true;
	return false;
}

static void pi_enable(const struct boot *boot, const char *name)
{
	if (!boot->is_running && (boot->is_debians || boot->updates != UPDATES_KEEP_OVERLAYS))
		note("the next kernel update replaces this boot folder's files; %s",
		     "to keep the panel, run this command on the board too");
	if (includes_user_config(boot)) {
		enable_in_included_file(boot, name);
		return;
	}
	if (boot->is_debians && boot->user_config) {
		g_autoptr(GString) text = load_or_start(boot->user_config);

		plan_adding(boot->user_config, config_has_overlay(text, name) ? NULL : name, false);
	}
	plan_adding(boot->config, is_enabled(boot, name, NULL) ? NULL : name,
		    should_reserve_fb0(boot));
}

static void pi_disable(const struct boot *boot, const char *name, bool last)
{
	g_autoptr(GList) files = g_list_append(NULL, (char *)boot->config);

	if (boot->user_config)
		files = g_list_append(files, (char *)boot->user_config);
	for (const struct config_entry *entry = entries_of(boot); entry->key; entry++)
		if (loads(entry, name) && !g_list_find(files, entry->file))
			files = g_list_append(files, (char *)entry->file);
	for (const GList *file = files; file; file = file->next)
		plan_cutting(boot, file->data, name, last);
}

const struct boot_loader raspberry_pi_loader = {
	.recognise = pi_recognise,
	.overlay_paths = pi_overlay_paths,
	.enabled_overlays = pi_enabled_overlays,
	.find_clock = pi_find_clock,
	.add_devices = pi_add_devices,
	.enable = pi_enable,
	.disable = pi_disable,
};
