/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DISKS_H
#define OLEDCTL_DISKS_H

#include <limits.h>

#include "status/readings/filesystem.h"
#include "status/readings/probe.h"

/* A path from the settings. What looks like a comment or a quote may be part of its name. */
struct named_path {
	char plain[PATH_MAX], literal[PATH_MAX];
};

enum mount_rule { MOUNT_GUESS = -1, MOUNT_NO, MOUNT_YES };

enum disk_state { DISK_FINE, DISK_MISSING, DISK_UNMOUNTED, DISK_UNREADABLE };

struct disk_answer {
	enum disk_state state;
	double percent, size;
	bool read_only;		/* on purpose, so that it cannot fill */
	enum damage damage;
	bool is_literal;	/* of the named_path's two forms, the literal one was found */
	char resolved[PATH_MAX];
	struct device_set counted;	/* its file systems */
	dev_t pool;		/* as in struct local_disk, or 0 */
};

/* A disk that the settings name. */
struct disk {
	char *plain_path, *literal_path;	/* disk_path() chooses */
	char *label;		/* or NULL */
	double fullest;		/* percent; NAN for the usual limit */
	bool quiet;		/* it gives no warning */
	struct probe *probe;	/* answers with a struct disk_answer */
};

const char *named_path_choose(const GArray *mounts, const struct named_path *path);
struct probe *disk_probe(const struct named_path *path, enum mount_rule rule);
const char *disk_path(const struct disk *disk);
void disk_free(void *disk);

#endif
