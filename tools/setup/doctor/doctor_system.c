// SPDX-License-Identifier: GPL-2.0-only
/* What can keep the driver from a panel: the boot folder, the kernel, another driver. */
#include <unistd.h>

#include "lib/changes.h"
#include "lib/files.h"
#include "lib/root.h"
#include "setup/boot/boot.h"
#include "setup/boot/kernel.h"
#include "setup/boot/updates.h"
#include "setup/doctor/doctor.h"
#include "setup/overlay/earlier.h"

static const struct bus_driver {
	const char *name, *driver, *module;
} buses[] = {
	{ "i2c", "ssd1306-i2c", "ssd1306_bus_i2c" },
	{ "spi", "ssd1306-spi", "ssd1306_bus_spi" },
	{ "platform", "ssd1306-parallel", "ssd1306_bus_parallel" },
};

/* Return whether the running kernel can load the module. If not, tell why, once. */
static bool check_module(const char *module)
{
	g_autofree char *remedy = NULL;
	g_autofree char *newer = NULL;
	g_autofree char *why = NULL;
	static bool told;

	if (kernel_has_module(module))
		return true;
	if (told)
		return false;
	told = true;
	why = kernel_explain_missing(module, &remedy);
	newer = kernel_newer_with_module(module);
	problem("%s", why);
	if (newer)
		cure("reboot into Linux %s, which has it; or:", newer);
	cure("%s", remedy);
	return false;
}

static void check_binding(const struct bus_driver *bus, const char *device)
{
	bool loaded = path_exists(root_path("/sys/module"), bus->module) ||
		      path_exists(root_path("/sys/bus/%s/drivers", bus->name), bus->driver);
	g_autofree char *driver = link_name(device, "driver");
	const char *name = strrchr(device, '/') + 1;
	int address = doctor_i2c_address(name);

	if (address == 0x78 || address == 0x7a) {
		problem("%s has address %#x, which is the module's label with the R/W bit",
			name, address);
		cure("write %#x for it in the overlay or to new_device", address / 2);
	}
	if (panel_owns_driver(driver))
		return;
	if (!loaded && !check_module(bus->module)) {
		cure("then reboot, or run sudo modprobe %s", bus->module);
		return;
	}
	if (!loaded) {
		problem("the module %s is not loaded", bus->module);
		cure("sudo modprobe %s", bus->module);
	}
	if (driver) {
		problem("another driver, %s, is bound to %s", driver, name);
		cure("echo %s | sudo tee %s/driver/unbind", name, device);
	} else if (loaded) {
		problem("the driver refused %s, was unbound, or waits for a GPIO or supply", name);
		cure("read why with: sudo dmesg | grep %s", name);
	} else {
		return;
	}
	cure("echo %s | sudo tee /sys/bus/%s/drivers/%s/bind", name, bus->name, bus->driver);
}

/* Return how many devices are described as one of our chips. */
static int check_bus(const struct bus_driver *bus)
{
	char **devices = find_paths(root_path("/sys/bus/%s/devices", bus->name), "*");
	int count = 0;

	for (char **device = devices; *device; device++) {
		g_autofree char *alias = attribute_read(*device, "modalias");

		if (names_our_chip(alias)) {
			check_binding(bus, *device);
			count++;
		}
	}
	g_strfreev(devices);
	return count;
}

static void explain_missing_overlay(const struct boot *boot, const char *name, const char *path)
{
	const char *spare = updates_spare_path(boot, name);

	problem("%s loads %s.dtbo, which is not in the boot folder%s", boot->config, name,
		spare ? "; a kernel update replaces the overlays on this system" : "");
	if (g_str_has_prefix(name, "ssd1306-drm-"))
		cure("sudo oledctl overlay --ready-made --install");
	else if (path && spare && file_exists(spare))
		cure("sudo cp %s %s, then reboot", spare, path);
	else
		cure("run sudo oledctl overlay MODULE --install again, then reboot");
}

static void check_overlay_lasts(const struct boot *boot, const char *name, const char *path)
{
	g_autofree char *command = NULL;

	if (!overlay_is_ours(path) || updates_will_keep(boot, name))
		return;
	command = earlier_command(path, name);
	advice("the next kernel update will remove %s, and the panel with it", path);
	cure("%s", command);
}

/* Return whether the boot settings load an overlay for a panel. */
static bool check_boot_folder(bool has_panel)
{
	g_auto(GStrv) names = NULL;
	bool found = false;
	struct boot boot;

	if (!boot_find(&boot, NULL) || access(boot.config, R_OK) ||
	    (has_panel && boot.updates == UPDATES_KEEP_OVERLAYS))
		return false;
	names = boot.loader->enabled_overlays(&boot);
	for (char **name = names; *name; name++) {
		g_auto(GStrv) paths = boot.loader->overlay_paths(&boot, *name);

		if (!g_str_has_prefix(*name, "oled") && !names_our_chip(*name) &&
		    !boot_has_our_overlay(&boot, *name))
			continue;
		found = true;
		if (!*paths || !file_exists(*paths)) {
			explain_missing_overlay(&boot, *name, *paths);
			continue;
		}
		if (!has_panel) {
			problem("%s loads %s.dtbo, but it is not applied", boot.config, *name);
			cure("reboot; if you have, the boot loader refused it: install it again");
		}
		check_overlay_lasts(&boot, *name, *paths);
	}
	return found;
}

void doctor_check_system(void)
{
	int described = 0;

	for (size_t i = 0; i < G_N_ELEMENTS(buses); i++)
		described += check_bus(&buses[i]);
	if (described || *panel_list()) {
		check_boot_folder(true);
		return;
	}
	if (!path_exists(root_path("/sys/module"), "ssd1306_drm"))
		check_module("ssd1306_drm");
	if (check_boot_folder(false))
		return;
	problem("no devicetree node or I2C device describes a panel");
	cure("sudo oledctl overlay ssd1306 --install, then reboot; or, on I2C bus N:");
	cure("echo ssd1306 0x3c | sudo tee /sys/bus/i2c/devices/i2c-N/new_device");
}
