// SPDX-License-Identifier: GPL-2.0-only
/* The commands that find, configure and diagnose a panel. */
#include "commands/commands.h"

const struct command setup_commands[] = {
	{ "run", NULL, "run a program that drives the panel through /dev/i2c-N", "oledctl-run" },
	{ "list", cmd_list, "list the panels" },
	{ "get", cmd_get, "read controls" },
	{ "set", cmd_set, "change controls" },
	{ "console", DRAWS(cmd_console), "put the Linux console on the panel, or take it off" },
	{ "restore", cmd_restore, "apply the settings that --save has kept" },
	{ "overlay", cmd_overlay, "write or install the devicetree overlay for a module" },
	{ "desktop", cmd_desktop, "keep desktops off the panels, or let them on" },
	{ "doctor", cmd_doctor, "explain a dark panel" },
	{ "check", DRAWS(cmd_check), "try a panel out, by asking what you see" },
	{}
};
