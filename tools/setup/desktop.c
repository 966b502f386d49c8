// SPDX-License-Identifier: GPL-2.0-only
/* oledctl desktop: whether desktops may use the panels. */
#include <stdio.h>

#include "lib/changes.h"
#include "lib/options.h"
#include "setup/boot/udev.h"
#include "setup/commands.h"

int cmd_desktop(char **argv)
{
	const char *state = *options_parse(argv, "[on|off]", 0, 1);
	bool on;

	if (!state) {
		puts(udev_keeps_desktops_off() ? "off" : "on");
		return EXIT_SUCCESS;
	}
	on = parse_choice("desktop", state, "off|on");
	changes_lock_settings();
	udev_plan_desktops(!on);
	if (changes_apply())
		udev_apply_to_panels();
	printf("A desktop that starts from now on %s the panels.\n", on ? "may use" : "keeps off");
	return EXIT_SUCCESS;
}
