/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DISKS_H
#define OLEDCTL_DISKS_H

#include <limits.h>
#include <sys/types.h>

#include "status/readings/probe.h"

#define MAX_FILE_SYSTEMS 32

/* A path from the settings. What looks like a comment or a quote may be part of its name. */
struct named_path {
	char plain[PATH_MAX], literal[PATH_MAX];
};

enum mount_rule { MOUNT_GUESS = -1, MOUNT_NO, MOUNT_YES };

struct disk_question {
	struct named_path path;
	enum mount_rule rule;
};

enum disk_state { DISK_FINE, DISK_MISSING, DISK_UNMOUNTED, DISK_UNREADABLE };

struct disk_answer {
	enum disk_state state;
	double percent;
	bool read_only;
	bool is_literal;	/* of the named_path's two forms, the literal one was found */
	char resolved[PATH_MAX];
	int count;
	dev_t devices[MAX_FILE_SYSTEMS];	/* of the file systems that it counts */
};

/* The machine's own disks, and what fstab should have mounted. */
struct survey {
	int count;
	struct survey_entry {
		char point[256];
		bool mounted;
		dev_t device;
		double percent;
	} entries[MAX_FILE_SYSTEMS];
};

/* A disk that the settings name. */
struct disk {
	char *plain_path, *literal_path;	/* disk_path() chooses */
	char *label;		/* or NULL */
	double fullest;		/* percent; NAN for the usual limit */
	bool quiet;		/* it gives no warning */
	struct probe *probe;	/* answers with a struct disk_answer */
};

const char *disk_path(const struct disk *disk);
void disk_free(void *disk);
double disk_percent(const char *folder);

/* For probes. The survey has no question; a sensor has a named_path, and answers with a double. */
void *disk_look(void *question);
void *survey_look(void *question);
void *sensor_look(void *question);

#endif
