/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SETTINGS_FILE_H
#define OLEDCTL_SETTINGS_FILE_H

#include "lib/panel/panel.h"
#include "status/settings/settings.h"

#define SETTINGS_FOLDER	"/etc/oledctl"
#define SETTINGS_PATH	SETTINGS_FOLDER "/status.conf"

/* Where the settings come from, and for what. */
struct settings_source {
	const char *path, *encoding;	/* or NULL */
	const struct panel *panel;	/* or NULL */
	int height;
};

bool settings_load(struct settings *settings, const struct settings_source *source, bool again);

#endif
