/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SETTINGS_H
#define OLEDCTL_RUN_SETTINGS_H

#include "run/chip/stand_in.h"

/* What the options and the panel have settled. */
struct settings {
	char **command;		/* or NULL with --serve */
	const char *user;	/* or NULL */
	bool preview;
	int fps;		/* or 0 */
	enum controller_id chip;	/* or ANY_CONTROLLER */
	bool rotate;
	int width, height;	/* of the panel, or of the preview */

	const char *panel_name;	/* or NULL, for whichever comes */
	bool has_panel;
	int address;		/* that the program expects */
	const char *node;	/* that the program opens */
	const char *real_node;	/* where other addresses go */
	int panel_address;	/* on that bus, or -1 */
};

void settings_read(struct settings *settings, char **argv);
void load_module(const char *name);

#endif
