// SPDX-License-Identifier: GPL-2.0-only
/* oledctl doctor: why a panel is dark, from what sysfs tells. Nothing is sent on any bus. */
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands/commands.h"
#include "panel/fbdev.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"

#define I2C_FULL_SPEED 400000

static const struct bus {
	const char *name, *driver, *module;
} buses[] = {
	{ "i2c", "ssd1306-i2c", "ssd1306_bus_i2c" },
	{ "spi", "ssd1306-spi", "ssd1306_bus_spi" },
	{ "platform", "ssd1306-parallel", "ssd1306_bus_parallel" },
};

static int problems;

#define problem(...)	(problems++, say("problem: ", __VA_ARGS__))
#define advice(...)	say("advice:  ", __VA_ARGS__)
#define cure(...)	say("   cure: ", __VA_ARGS__)

static void say(const char *kind, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void say(const char *kind, const char *format, ...)
{
	va_list args;

	fputs(kind, stdout);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
}

/* Return the address of an I2C device, which is named like 1-003c, or -1. */
static int i2c_address(const char *name)
{
	unsigned int adapter, address;

	return sscanf(name, "%u-%4x", &adapter, &address) == 2 ? (int)address : -1;
}

/* Return the clock of the nearest bus above a device that states one, or 0. */
static unsigned int i2c_clock(const char *device)
{
	g_autofree char *folder = realpath(device, NULL);

	while (folder && strstr(folder, "/i2c-")) {
		g_autofree char *path = NULL;
		g_autofree guint32 *cell = NULL;
		gsize size;

		*strrchr(folder, '/') = 0;
		path = g_build_filename(folder, "of_node/clock-frequency", NULL);
		if (g_file_get_contents(path, (char **)&cell, &size, NULL) && size == sizeof(*cell))
			return GUINT32_FROM_BE(*cell);
	}
	return 0;
}

static void check_clock(const struct panel *panel)
{
	unsigned int clock = i2c_clock(panel->device);

	if (!clock || clock >= I2C_FULL_SPEED)
		return;
	advice("the I2C bus of %s runs at %u kHz; the chip takes 400 kHz",
	       panel->name, clock / 1000);
	cure("on a Raspberry Pi, put dtparam=i2c_arm_baudrate=400000 in config.txt;");
	cure("elsewhere, set clock-frequency = <400000> in the bus's devicetree node");
}

static void check_answer(const struct panel *panel)
{
	int address = i2c_address(panel->name);

	if (address < 0) {
		problem("transfers to %s fail", panel->name);
		cure("read the bus's error with: sudo dmesg | grep %s", panel->name);
		return;
	}
	problem("nothing answers at address %#x on i2c-%d", address, atoi(panel->name));
	cure("check VCC and GND, and that SDA and SCL are not swapped;");
	cure("try address %#x; a module that never acknowledges needs solomon,ignore-nak",
	     address == 0x3c ? 0x3d : 0x3c);
}

static void check_blanking(const struct panel *panel)
{
	problem("%s is blanked", panel->name);
	if (attribute_is(panel->backlight, "brightness", "0"))
		cure("sudo oledctl set -p %s brightness 127", panel->name);
	else if (!attribute_is(panel->backlight, "bl_power", "0"))
		cure("sudo oledctl set -p %s bl_power 0", panel->name);
	else if (panel->fb)
		cure("echo 0 | sudo tee /sys/class/graphics/%s/blank", basename(panel->fb));
	else
		cure("start a DRM client, or load ssd1306_drm without fbdev_bpp=0");
}

static void check_state(const struct panel *panel)
{
	if (attribute_is(panel->controls, "state", "lost"))
		check_answer(panel);
	if (attribute_is(panel->controls, "state", "blanked"))
		check_blanking(panel);
	if (attribute_is(panel->controls, "state", "idle")) {
		advice("%s is dimmed or off until its picture changes", panel->name);
		cure("sudo oledctl set -p %s idle_ms 0", panel->name);
	}
	if (attribute_is(panel->controls, "fade", "out")) {
		problem("%s is set to fade out", panel->name);
		cure("sudo oledctl set -p %s fade off", panel->name);
	}
}

static void check_access(const struct panel *panel)
{
	const struct group *group;
	struct stat status;
	struct fbdev fb;

	if (stat(panel->fb, &status)) {
		problem("%s is missing", panel->fb);
		cure("mount devtmpfs on /dev, or pass the device into this container");
		return;
	}
	if (access(panel->fb, R_OK | W_OK)) {
		group = status.st_gid ? getgrgid(status.st_gid) : NULL;
		problem("you have no permission to write to %s", panel->fb);
		if (group)
			cure("sudo usermod -aG %s $USER, then log in again", group->gr_name);
		else
			cure("run oledctl with sudo");
		return;
	}
	fbdev_open(&fb, panel, O_RDONLY);
	if (fbdev_is_hidden(&fb)) {
		advice("a program such as Xorg or Weston holds %s, so oledctl cannot draw",
		       panel->card);
		cure("end it, or keep it off this card; sudo fuser -v %s names it", panel->card);
	}
	close(fb.fd);
}

static void check_panel(const struct panel *panel)
{
	g_autofree char *chip = attribute_read(panel->controls, "chip");

	say("found:   ", "%s, a %dx%d %s", panel->name, panel->width, panel->height, chip);
	check_state(panel);
	check_clock(panel);
	if (panel->fb)
		check_access(panel);
}

static void check_binding(const struct bus *bus, const char *device)
{
	g_autofree char *loaded = find_name("/sys/module", bus->module);
	g_autofree char *driver = link_name(device, "driver");
	const char *name = basename(device);
	int address = i2c_address(name);

	if (address == 0x78 || address == 0x7a) {
		problem("%s has address %#x, which is the module's label with the R/W bit",
			name, address);
		cure("write %#x for it in the overlay or to new_device", address / 2);
	}
	if (panel_owns_driver(driver))
		return;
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
static int check_bus(const struct bus *bus)
{
	g_autofree char *folder = g_build_filename("/sys/bus", bus->name, "devices", NULL);
	char **devices = find_paths(folder, "*");
	int count = 0;

	for (char **device = devices; *device; device++) {
		g_autofree char *alias = attribute_read(*device, "modalias");

		if (alias && g_regex_match_simple("[:,](ssd130[5679]|ssd1315|sh1106)", alias,
						  G_REGEX_RAW, 0)) {
			check_binding(bus, *device);
			count++;
		}
	}
	g_strfreev(devices);
	return count;
}

int cmd_doctor(char **argv)
{
	int described = 0;

	options_parse(argv, "", 0, 0);
	for (size_t i = 0; i < G_N_ELEMENTS(buses); i++)
		described += check_bus(&buses[i]);
	for (struct panel **panel = panel_list(); *panel; panel++)
		check_panel(*panel);

	if (!described && !*panel_list()) {
		problem("no devicetree node or I2C device describes a panel");
		cure("sudo oledctl overlay ssd1306 --install, then reboot; or, on I2C bus N:");
		cure("echo ssd1306 0x3c | sudo tee /sys/bus/i2c/devices/i2c-N/new_device");
	}
	if (!problems)
		puts("No fault shows from here. If the glass is dark, sudo oledctl set all_on 1\n"
		     "tests its power and wires; if the picture is wrong, try oledctl pattern.");
	return problems ? EXIT_FAILURE : EXIT_SUCCESS;
}
