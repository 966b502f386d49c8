/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SETTINGS_H
#define OLEDCTL_SETTINGS_H

#include "lib/panel/keypad.h"
#include "status/commands/job.h"
#include "status/readings/disks.h"

#define DAY_MINUTES	1440

struct status_page {
	char **fields;
	int seconds;	/* for which each of its screens stays */
	int size;	/* of its text */
	bool at_night;
	guint64 line;	/* in the file */
};

enum warning_kind {
	WARN_DISK, WARN_TEMPERATURE, WARN_MOUNT, WARN_RAID, WARN_VOLTAGE, WARN_COMMAND,
	WARN_INTERFACE, WARNING_KINDS
};

#define WARNING_NAMES "disk|temperature|mount|raid|voltage|command|interface"

struct settings {
	GPtrArray *pages;	/* struct status_page */
	GPtrArray *jobs;	/* struct job */
	GPtrArray *disks;	/* struct disk */
	struct job *key_jobs[ROLE_COUNT][2];	/* of the jobs, for a short and a long press */
	struct probe *sensor;	/* or NULL; see sensors.h */
	char *interface, *time_format, *date_format, *keys;	/* or NULL */
	int night_start, night_end;	/* minutes of the day; equal for no night */
	int sleep_seconds;		/* or 0 */
	int night_dim, sleep_dim;	/* a brightness, or 0 */
	bool shift, fahrenheit;
	bool quiet[WARNING_KINDS];
	double fullest;		/* percent */
	double hottest;		/* Celsius */
	bool hottest_is_bare;	/* so it is yet to be read in the unit that is shown */
	bool unsafe;	/* its commands are refused */
};

void settings_init(struct settings *settings);
struct status_page *settings_add_page(struct settings *settings, const char *fields);
const struct job *settings_find_job(const struct settings *settings, const char *name);
bool settings_show(const struct settings *settings, const char *field);
bool settings_is_night(const struct settings *settings, int minute);
void settings_free(struct settings *settings);

#endif
