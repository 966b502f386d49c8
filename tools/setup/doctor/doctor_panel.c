// SPDX-License-Identifier: GPL-2.0-only
/* What can be wrong with a panel that the driver is bound to. */
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/console.h"
#include "lib/root.h"
#include "setup/boot/udev.h"
#include "setup/devicetree/devicetree.h"
#include "setup/doctor/doctor.h"

#define I2C_FULL_SPEED 400000

/* Return the address of an I2C device, which is named like 1-003c, or -1. */
int doctor_i2c_address(const char *name)
{
	unsigned int adapter, address;

	return sscanf(name, "%u-%4x", &adapter, &address) == 2 ? (int)address : -1;
}

/* Return the clock of the nearest bus above a device that states one, or 0. */
static unsigned int i2c_clock(const char *device)
{
	g_autofree char *folder = realpath(device, NULL);

	while (folder && strstr(folder, "/i2c-")) {
		long clock;

		*strrchr(folder, '/') = 0;
		clock = devicetree_cell(folder, "of_node/clock-frequency");
		if (clock >= 0)
			return clock;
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
	cure("if all else on that bus can keep up, give oledctl overlay --speed 400000,");
	cure("or put dtparam=i2c_arm_baudrate=400000 in a Raspberry Pi's config.txt");
}

static void check_answer(const struct panel *panel)
{
	int address = doctor_i2c_address(panel->name);

	if (address < 0) {
		problem("transfers to %s fail", panel->name);
		cure("read the bus's error with: sudo dmesg | grep %s", panel->name);
		return;
	}
	problem("nothing answers at address %#x on i2c-%d", address, atoi(panel->name));
	cure("check VCC and GND, and that SDA and SCL are not swapped;");
	cure("try address %#x; sudo dmesg tells if it is a hung bus or a weak supply instead;",
	     address == 0x3c ? 0x3d : 0x3c);
	cure("if the module works with a microcontroller, it may never acknowledge:");
	if (devicetree_runs_on_raspberry_pi())
		cure("install it with --bus i2c-gpio --property ignore-nak, %s",
		     "since a Pi's own I2C cannot ignore that");
	else
		cure("install it with --property ignore-nak, and --bus i2c-gpio if that fails");
}

static void check_blanking(const struct panel *panel)
{
	problem("%s is blanked", panel->name);
	if (attribute_is(panel->backlight, "brightness", "0"))
		cure("sudo oledctl set -p %s brightness 127", panel->name);
	else if (!attribute_is(panel->backlight, "bl_power", "0"))
		cure("sudo oledctl set -p %s bl_power 0", panel->name);
	else if (panel->fb)
		cure("echo 0 | sudo tee /sys/class/graphics/fb%d/blank", panel->fb_number);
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
	if (attribute_is(panel->controls, "state", "boot"))
		advice("%s is as the boot loader left it, until something draws", panel->name);
	if (attribute_is(panel->controls, "fade", "out")) {
		problem("%s is set to fade out", panel->name);
		cure("sudo oledctl set -p %s fade off", panel->name);
	}
}

static void report_holder(const struct panel *panel)
{
	g_autofree char *holder = panel_holder(panel);

	advice("%s, so oledctl cannot draw", holder);
	if (udev_keeps_desktops_off())
		cure("end it; desktops that start from now on keep off the panel");
	else
		cure(PANEL_HELD_CURE);
}

/* Return the name of a connector, of a card that is no panel, with a monitor on it. */
static char *connected_monitor(void)
{
	g_auto(GStrv) connectors = find_paths(root_path("/sys/class/drm"), "card*-*");

	for (char **connector = connectors; *connector; connector++) {
		g_autofree char *driver = link_name(*connector, "device/device/driver");

		if (!panel_owns_driver(driver) && !strstr(*connector, "-Writeback-") &&
		    attribute_is(*connector, "status", "connected"))
			return g_path_get_basename(*connector);
	}
	return NULL;
}

static void check_console(const struct fbdev *fb)
{
	g_autofree char *monitor = connected_monitor();

	if (!monitor || !console_is_on(fb))
		return;
	doctor_say(console_was_chosen(fb->panel) ? ADVICE : PROBLEM,
		   "the console is on %s, although a monitor is connected to %s",
		   fb->panel->name, monitor);
	cure("sudo oledctl console -p %s off --save", fb->panel->name);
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
	if (fbdev_is_hidden(&fb))
		report_holder(panel);
	check_console(&fb);
	close(fb.fd);
}

static void check_chip(const struct panel *panel, const char *chip)
{
	g_autofree char *described = attribute_read(panel->controls, "described_chip");

	if (!chip || !described || !strcmp(chip, described))
		return;
	advice("%s is described as %s, but it answers as %s and is driven as that",
	       panel->name, described, chip);
	cure("none is needed; to match, name %s when you next run oledctl overlay", chip);
}

void doctor_check_panel(const struct panel *panel)
{
	g_autofree char *chip = attribute_read(panel->controls, "chip");

	doctor_say(FOUND, "%s, a %dx%d %s", panel->name, panel->width, panel->height, chip);
	check_chip(panel, chip);
	check_state(panel);
	check_clock(panel);
	doctor_check_bus_users(panel);
	if (panel->fb)
		check_access(panel);
	else if (panel_has_master(panel))
		report_holder(panel);
}
