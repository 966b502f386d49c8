/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SETTINGS_H
#define OLEDCTL_RUN_SETTINGS_H

#include "run/chip/stand_in.h"
#include "run/process/command.h"
#include "run/wiring.h"

/* What the options and the panel have settled. */
struct settings {
	char **command;		/* or NULL with --serve */
	struct user user;	/* root with --serve */
	bool preview;
	int fps;		/* or 0 */
	enum controller_id chip;	/* or ANY_CONTROLLER */
	bool rotate;
	int width, height;	/* of the panel, or of the preview */

	const char *panel_name;	/* or NULL, for whichever comes */
	bool has_panel;
	struct wiring *wirings;	/* first that panel's, and then those of any others */
};

void settings_read(struct settings *settings, char **argv);

#endif
