/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_INSTALL_H
#define OLEDCTL_INSTALL_H

#include "setup/overlay/overlay.h"

struct install_options {
	const char *name;	/* of the overlay, without .dtbo */
	const char *boot;	/* the folder, or NULL for the running system's */
	const char *command;	/* as it was typed, for a shell */
	bool no_seat_rule;
	bool force;		/* do not check the running kernel and devicetree */
};

void install_overlay(const struct module *module, struct wiring *wiring,
		     const struct install_options *options);
void uninstall_overlay(const struct install_options *options);
void install_ready_made(const struct install_options *options);
void uninstall_ready_made(const struct install_options *options);

#endif
