/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SETTINGS_H
#define OLEDCTL_SETTINGS_H

#include <glib.h>
#include <stdbool.h>

#define SETTINGS_PATH "/etc/oledctl/status.conf"

struct status_page {
	char **fields;
	int seconds;	/* for which each of its screens stays */
	int size;	/* of its text */
	bool at_night;
	guint64 line;	/* in the file */
};

struct settings {
	GPtrArray *pages;	/* struct status_page */
	GPtrArray *jobs;	/* struct job */
	char *disk, *interface, *sensor, *time_format, *date_format;	/* or NULL */
	int night_start, night_end;	/* minutes of the day; equal for no night */
	bool shift;
};

void settings_load(struct settings *settings, const char *path, const char *encoding, int height);
bool settings_is_night(const struct settings *settings, int minute);
void settings_free(struct settings *settings);

#endif
