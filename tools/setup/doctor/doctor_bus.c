// SPDX-License-Identifier: GPL-2.0-only
/* Programs that have a panel's I2C bus open, and so may write to the chip behind the driver. */
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "lib/files.h"
#include "lib/root.h"
#include "setup/doctor/doctor.h"

#define I2C_DEV_MAJOR	89
#define SERVER		"oledctl-run"

/* The name does not tell: a container may have another, and oledctl run's stand-in the same. */
static bool is_bus(const char *descriptor, unsigned int number)
{
	struct stat status;

	return !stat(descriptor, &status) && S_ISCHR(status.st_mode) &&
	       status.st_rdev == makedev(I2C_DEV_MAJOR, number);
}

static bool has_bus_open(const char *process, unsigned int number)
{
	g_auto(GStrv) descriptors = find_paths(process, "fd/*");

	for (char **descriptor = descriptors; *descriptor; descriptor++) {
		g_autofree char *target = g_file_read_link(*descriptor, NULL);

		/* To ask about a file on a mount that hangs would hang too. */
		if (target && strstr(target, "/dev/") && is_bus(*descriptor, number))
			return true;
	}
	return false;
}

/* It passes the other addresses on to the real bus. */
static bool is_our_server(const char *process)
{
	g_autofree char *program = link_name(process, "exe");

	return attribute_is(process, "comm", SERVER) || g_str_has_prefix(program ?: "", SERVER);
}

/* It is only a possible cause, since the program may be reading a sensor there. */
void doctor_check_bus_users(const struct panel *panel)
{
	g_auto(GStrv) processes = NULL;
	int number = atoi(panel->name);
	bool found = false;

	if (doctor_i2c_address(panel->name) < 0)
		return;
	processes = find_paths(root_path("/proc"), "[0-9]*");
	for (char **process = processes; *process; process++) {
		g_autofree char *name = attribute_read(*process, "comm");

		if (!name || !has_bus_open(*process, number) || is_our_server(*process))
			continue;
		advice("%s (pid %s) has /dev/i2c-%d open; if it draws, it fights the driver for %s",
		       name, strrchr(*process, '/') + 1, number, panel->name);
		found = true;
	}
	if (found)
		cure("if so, end it and start it with: sudo oledctl run -- COMMAND");
}
