// SPDX-License-Identifier: GPL-2.0-only
/* Installing an overlay: every check comes before the first change. */
#include <stdio.h>

#include "lib/changes.h"
#include "lib/report.h"
#include "lib/root.h"
#include "setup/boot/boot.h"
#include "setup/boot/ownership.h"
#include "setup/boot/udev.h"
#include "setup/boot/updates.h"
#include "setup/install/bus.h"
#include "setup/install/checks.h"
#include "setup/install/clock.h"
#include "setup/install/fit.h"
#include "setup/install/install.h"
#include "setup/overlay/earlier.h"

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

/* The board as the next boot will find it, with the other overlays that are installed. */
static void load_devicetree(const struct boot *boot, const char *own_name, const char *controller)
{
	g_auto(GStrv) names = boot->loader->enabled_overlays(boot);

	devicetree_load(boot->is_running, boot->loader == &raspberry_pi_loader);
	for (char **name = names; *name; name++) {
		g_auto(GStrv) paths = boot->loader->overlay_paths(boot, *name);

		if (strcmp(*name, own_name) && *paths && overlay_is_ours(*paths))
			devicetree_apply(*paths, *name);
	}
	if (boot->loader->add_devices)
		boot->loader->add_devices(boot, controller);
}

/* Overlays that have a node of the same name would be merged. Return NULL if usual is free. */
static const char *name_root_node(const char *usual, const char *overlay)
{
	const struct node *other = devicetree_by_path(usual);
	g_autofree char *name = g_strconcat(usual, "-", overlay, NULL);

	return other && other->overlay ? g_intern_string(name) : NULL;
}

/* Tell what the user must know of the wires, and what cannot be known from here. */
static void explain_wiring(const struct boot *boot, const struct wiring *wiring)
{
	g_autofree char *groups = fit_explain_pin_groups(wiring);
	bool has_keys = wiring_has_buttons(wiring) || wiring->pins[PIN_ENCODER_A].name;

	if (groups)
		puts(groups);
	if (wiring->displaced)
		printf("The overlay turns %s off. The bus that takes its pins has a new number.\n",
		       wiring->displaced);
	if (wiring->bus == BUS_SPI || wiring->bus == BUS_SPI_3WIRE)
		printf("The driver takes chip select %d of %s, so its /dev/spidev node goes.\n%s\n",
		       wiring->chip_select, wiring_controller(wiring),
		       "To bring it back for a program: sudo oledctl run -- COMMAND");
	if (has_keys)
		puts("The keys' pins will be the kernel's, so other programs cannot read them.");
	if (has_keys && !devicetree_is_raspberry_pi())
		puts("Not every board can pull a pin up. If a key is dead, fit a resistor.");
	if (pin_may_lack_interrupt(&wiring->pins[PIN_ENCODER_A]))
		puts("An encoder needs pins with interrupts (EINT), which some banks lack.");
	if (boot->is_running && !devicetree_has_labels())
		puts("The running devicetree has no labels, so the bus and pins were not checked.");
}

static void check_may_replace(const char *path)
{
	g_autoptr(GString) old = file_load(path);

	if (old && old->len && !overlay_is_ours(path))
		die("%s was not written by oledctl overlay; move it, or give another --name", path);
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

static void plan_overlay(const struct boot *boot, const char *name, const GString *blob)
{
	g_auto(GStrv) paths = find_overlay_paths(boot, name);

	for (char **path = paths; *path; path++)
		change_write(*path, blob->str, blob->len, "Wrote %s.", *path);
	updates_plan_hooks(boot, name);
}

void install_overlay(const struct module *module, struct wiring *wiring,
		     const struct install_options *options)
{
	const struct boot boot = find_boot(options);
	g_auto(GStrv) paths = find_overlay_paths(&boot, options->name);
	g_autofree char *source = NULL;
	g_autofree char *clock = NULL;
	g_autofree char *dropped = NULL;
	g_autoptr(GString) blob = NULL;

	load_devicetree(&boot, options->name,
			wiring_has_controller(wiring) ? wiring_controller(wiring) : "");
	bus_adapt_wiring(wiring, boot.is_debians);
	wiring->buttons_node = name_root_node("oled-buttons", options->name);
	wiring->parallel_node = name_root_node("oled", options->name);
	wiring->encoder_node = name_root_node(wiring_encoder_name(wiring), options->name);
	if (!options->force)
		check_fit(&boot, wiring, *paths);
	for (char **path = paths; *path; path++)
		check_may_replace(*path);
	mention_other_panels(&boot, options->name);
	if (wiring->bus == BUS_I2C)
		clock = clock_choose(&boot, wiring);
	for (char **path = paths; *path && !dropped; path++)
		dropped = earlier_dropped_options(*path, module, wiring);

	source = overlay_source(module, wiring);
	blob = overlay_compile(source);
	plan_noting_owners_line(&boot, options->name);
	plan_overlay(&boot, options->name, blob);
	if (boot.is_running)
		udev_plan_install(!options->no_seat_rule);
	/* This comes last, so that it never names an overlay that is not there yet. */
	boot.loader->enable(&boot, options->name);
	if (!changes_apply())
		puts("It is installed already, so nothing was changed.");
	explain_wiring(&boot, wiring);
	if (clock)
		puts(clock);
	if (!boot.is_running)
		puts("This is another machine's boot folder. There, run sudo oledctl desktop off\n"
		     "to keep desktops off the panel, and oledctl doctor to check the driver.");
	if (dropped)
		printf("This drops what the earlier install had:%s\n%s\n    %s%s\n", dropped,
		       "To keep that, run:", options->command, dropped);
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
	updates_plan_removing_hooks(&boot, options->name);
	for (char **path = paths; *path; path++)
		change_remove(*path);
	plan_forgetting_owners_line(&boot, options->name);
	if (last)
		plan_dropping_backups(&boot, options->name);
	if (last && boot.is_running)
		udev_plan_uninstall();
	if (changes_apply())
		puts("The panel will be gone after the next reboot.");
	else
		printf("No overlay is installed as %s, so nothing was changed.\n", options->name);
}

static GString *load_ready_made(const char *name)
{
	return file_load(root_path("/usr/share/ssd1306-drm/overlays/%s.dtbo", name)) ?:
	       file_load(root_path("/usr/local/share/ssd1306-drm/overlays/%s.dtbo", name));
}

static struct boot find_pi_boot(const struct install_options *options)
{
	const struct boot boot = find_boot(options);

	if (boot.loader != &raspberry_pi_loader)
		die("the ready-made overlays are for a Raspberry Pi; name the module instead");
	return boot;
}

/* An overlay that was installed on a card, or before the system was upgraded, has no spare. */
static void plan_missing_spares(const struct boot *boot)
{
	g_auto(GStrv) names = boot->loader->enabled_overlays(boot);

	for (char **name = names; *name; name++) {
		g_auto(GStrv) paths = boot->loader->overlay_paths(boot, *name);
		const char *spare = updates_spare_path(boot, *name);
		g_autoptr(GString) blob = NULL;

		if (!spare || file_exists(spare) || !*paths || !overlay_is_ours(*paths))
			continue;
		blob = file_load(*paths);
		change_write(spare, blob->str, blob->len, "Wrote %s.", spare);
		updates_plan_hooks(boot, *name);
	}
}

/* They do nothing until the owner names one in config.txt. The package runs this as it comes. */
void install_ready_made(const struct install_options *options)
{
	const struct boot boot = find_pi_boot(options);

	for (const char *const *name = ready_made; *name; name++) {
		g_autoptr(GString) blob = load_ready_made(*name);

		if (!blob)
			die("%s.dtbo is in neither /usr/share nor /usr/local/share; %s", *name,
			    "install the driver");
		plan_owning_copies(&boot, *name, blob);
		plan_overlay(&boot, *name, blob);
	}
	plan_missing_spares(&boot);
	changes_apply();
}

void uninstall_ready_made(const struct install_options *options)
{
	const struct boot boot = find_pi_boot(options);

	for (const char *const *name = ready_made; *name; name++) {
		g_autoptr(GString) blob = load_ready_made(*name);

		updates_plan_removing_hooks(&boot, *name);
		plan_removing_copies(&boot, *name, blob);
	}
	changes_apply();
}
