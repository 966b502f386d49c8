// SPDX-License-Identifier: GPL-2.0-only
/* Installing an overlay: every check comes before the first change. */
#include <stdio.h>

#include "panel/root.h"
#include "setup/boot.h"
#include "setup/changes.h"
#include "setup/devicetree.h"
#include "setup/install.h"
#include "setup/kernel.h"
#include "setup/udev.h"
#include "support/files.h"
#include "support/report.h"

#define PI_DEFAULT_I2C_HZ	100000
#define UNCHANGED		"Nothing was changed; --force installs all the same."

static const char *const ready_made[] = { "ssd1306-drm-i2c", "ssd1306-drm-spi", NULL };

static struct boot find_boot(const struct install_options *options)
{
	struct boot boot;

	if (!boot_find(&boot, options->boot))
		die("%s has no config.txt, as a Raspberry Pi has, and no %s; %s",
		    options->boot ?: root_path("/boot"), "armbianEnv.txt or the like",
		    "leave out --install to see the steps for other boards");
	changes_lock(boot.folder);
	if (boot.is_running)
		changes_lock_settings();
	return boot;
}

static char **find_overlay_paths(const struct boot *boot, const char *name)
{
	char **paths = boot->loader->overlay_paths(boot, name);

	if (!*paths)
		die("%s has no overlays/, nor the folder that os_prefix and overlay_prefix name",
		    boot->folder);
	return paths;
}

static void check_driver(const struct wiring *wiring)
{
	const char *module = wiring_is_parallel(wiring) ? "ssd1306_bus_parallel" :
			     wiring->bus == BUS_I2C ? "ssd1306_bus_i2c" : "ssd1306_bus_spi";
	g_autofree char *newer = NULL;
	char *problem, *cure;

	if (kernel_has_module(module))
		return;
	newer = kernel_newer_with_module(module);
	if (newer) {
		note("the driver is built for Linux %s, not for the running kernel; %s", newer,
		     "the panel will work once that one boots");
		return;
	}
	problem = kernel_explain_missing(module, &cure);
	die("%s\ncure: %s\n" UNCHANGED, problem, cure);
}

/* Without its pin group a bus probes, but reaches no pin. */
static void check_bus_has_pins(const struct wiring *wiring, const char *installed)
{
	g_autofree char *pattern = g_strdup_printf("^%s_\\w*pins?$", wiring->controller);
	g_autofree char *groups = devicetree_list_labels(pattern);

	/* What the running devicetree has may come from the overlay that we replace. */
	if (groups && !wiring->pin_groups && (devicetree_bus_cell(wiring, "pinctrl-0") < 0 ||
					      overlay_mentions(installed, "pinctrl-0")))
		die("%s has no pins yet; give --pinctrl the groups that the panel is wired to: %s",
		    wiring->controller, groups);
}

/* One overlay that does not apply makes Armbian drop all the others too. */
static void check_armbian(const struct boot *boot, const struct wiring *wiring, const char *path)
{
	if (!boot->is_running || !devicetree_has_labels())
		die("%s, so the overlay's labels cannot be checked, and one bad overlay %s\n%s",
		    boot->is_running ? "the running devicetree has no labels (__symbols__)" :
		    "this is not the running system", "makes Armbian drop them all", UNCHANGED);
	if (wiring_is_parallel(wiring))
		return;
	if (!wiring->controller)
		die("name the bus that the panel is wired to with --controller; this board has %s",
		    devicetree_bus_labels(wiring) ?: "none with a usual label");
	check_bus_has_pins(wiring, path);
}

/* Return why the I2C clock must stay as it is, or NULL. The caller frees it. */
static char *reason_to_keep_clock(const struct boot *boot, const struct wiring *wiring)
{
	char *setting = boot->loader->find_clock(boot, wiring_controller(wiring));
	g_autofree char *neighbour = NULL;
	long clock;

	if (setting || !boot->is_running)
		return setting;
	neighbour = devicetree_bus_neighbour(wiring, -1);
	if (neighbour)
		return g_strdup_printf("%s is on that bus too", neighbour);
	clock = devicetree_bus_cell(wiring, "clock-frequency");
	if (clock < 0 || clock == wiring->speed ||
	    (boot->loader == &raspberry_pi_loader && clock == PI_DEFAULT_I2C_HZ))
		return NULL;
	return g_strdup_printf("the devicetree sets %ld Hz", clock);
}

/* Return what to tell the user. The caller frees it. */
static char *choose_clock(const struct boot *boot, struct wiring *wiring)
{
	g_autofree char *reason = reason_to_keep_clock(boot, wiring);
	const char *bus = wiring_controller(wiring);

	if (!reason)
		return g_strdup_printf("The overlay sets the clock of %s to %d Hz; %s.", bus,
				       wiring->speed, "--speed chooses another");
	if (wiring->speed_was_given)
		return g_strdup_printf("The overlay sets the clock of %s to %d Hz, although %s.",
				       bus, wiring->speed, reason);
	wiring->speed = SPEED_AS_IT_IS;
	return g_strdup_printf("The clock of %s is left alone, since %s; %s.", bus, reason,
			       "--speed 400000 would set the fastest");
}

static void check_may_replace(const char *path)
{
	g_autoptr(GString) old = file_load(path);

	if (old && old->len && !overlay_is_ours(path))
		die("%s was not written by oledctl overlay; choose another --name", path);
}

static void mention_other_panels(const struct boot *boot, const char *own_name)
{
	g_auto(GStrv) names = boot->loader->enabled_overlays(boot);

	for (char **name = names; *name; name++)
		if (strcmp(*name, own_name) &&
		    (names_our_chip(*name) || boot_has_our_overlay(boot, *name)))
			note("%s loads another OLED overlay, %s; %s", boot->config, *name,
			     "remove it if it is for the same panel");
}

static void plan_overlay(char **paths, const void *blob, size_t size)
{
	for (char **path = paths; *path; path++)
		change_write(*path, blob, size, "Wrote %s.", *path);
}

void install_overlay(const struct module *module, struct wiring *wiring,
		     const struct install_options *options)
{
	const struct boot boot = find_boot(options);
	g_auto(GStrv) paths = find_overlay_paths(&boot, options->name);
	g_autofree char *source = NULL;
	g_autofree char *clock = NULL;
	g_autoptr(GBytes) blob = NULL;

	/* Its chip selects must be taken from spidev, however the bus was named. */
	if (boot.loader == &raspberry_pi_loader && !g_strcmp0(wiring->controller, "spi0") &&
	    wiring->chip_select < 2)
		wiring->controller = NULL;
	if (!options->force && boot.is_running)
		check_driver(wiring);
	if (!options->force && boot.loader == &armbian_loader)
		check_armbian(&boot, wiring, *paths);
	if (!options->force && boot.is_running && devicetree_has_labels())
		devicetree_check_wiring(wiring);
	for (char **path = paths; *path; path++)
		check_may_replace(*path);
	mention_other_panels(&boot, options->name);
	if (wiring->bus == BUS_I2C)
		clock = choose_clock(&boot, wiring);

	source = overlay_source(module, wiring);
	blob = overlay_compile(source);
	plan_overlay(paths, g_bytes_get_data(blob, NULL), g_bytes_get_size(blob));
	if (boot.is_running)
		udev_plan_install(!options->no_seat_rule);
	/* This comes last, so that it never names an overlay that is not there yet. */
	boot.loader->enable(&boot, options->name);
	if (!changes_apply())
		puts("It is installed already, so nothing was changed.");
	if (clock)
		puts(clock);
	if (!boot.is_running)
		puts("This is another machine's boot folder. There, run sudo oledctl desktop off\n"
		     "to keep desktops off the panel, and oledctl doctor to check the driver.");
	puts("Reboot, then try: oledctl text hello");
}

static bool has_other_overlays(const struct boot *boot, const char *own_name)
{
	g_auto(GStrv) names = boot->loader->enabled_overlays(boot);

	for (char **name = names; *name; name++)
		if (strcmp(*name, own_name) && boot_has_our_overlay(boot, *name))
			return true;
	return false;
}

void uninstall_overlay(const struct install_options *options)
{
	const struct boot boot = find_boot(options);
	g_auto(GStrv) paths = boot.loader->overlay_paths(&boot, options->name);
	bool last = !has_other_overlays(&boot, options->name);

	for (char **path = paths; *path; path++)
		check_may_replace(*path);
	boot.loader->disable(&boot, options->name, last);
	for (char **path = paths; *path; path++)
		change_remove(*path);
	if (last)
		boot_plan_dropping_backups(&boot);
	if (last && boot.is_running)
		udev_plan_uninstall();
	if (changes_apply())
		puts("The panel will be gone after the next reboot.");
	else
		printf("No overlay is installed as %s, so nothing was changed.\n", options->name);
}

static GString *load_ready_made(const char *name)
{
	GString *blob = file_load(root_path("/usr/share/ssd1306-drm/overlays/%s.dtbo", name)) ?:
			file_load(root_path("/usr/local/share/ssd1306-drm/overlays/%s.dtbo", name));

	if (!blob)
		die("%s.dtbo is in neither /usr/share nor /usr/local/share; install the driver",
		    name);
	return blob;
}

static struct boot find_pi_boot(const struct install_options *options)
{
	const struct boot boot = find_boot(options);

	if (boot.loader != &raspberry_pi_loader)
		die("the ready-made overlays are for a Raspberry Pi; name the module instead");
	return boot;
}

/* They do nothing until the owner names one in config.txt. */
void install_ready_made(const struct install_options *options)
{
	const struct boot boot = find_pi_boot(options);

	for (const char *const *name = ready_made; *name; name++) {
		g_auto(GStrv) paths = find_overlay_paths(&boot, *name);
		g_autoptr(GString) blob = load_ready_made(*name);

		plan_overlay(paths, blob->str, blob->len);
	}
	changes_apply();
}

void uninstall_ready_made(const struct install_options *options)
{
	const struct boot boot = find_pi_boot(options);

	for (const char *const *name = ready_made; *name; name++) {
		g_auto(GStrv) paths = boot.loader->overlay_paths(&boot, *name);

		for (char **path = paths; *path; path++)
			change_remove(*path);
	}
	changes_apply();
}
