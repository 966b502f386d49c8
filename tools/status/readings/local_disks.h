/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_LOCAL_DISKS_H
#define OLEDCTL_LOCAL_DISKS_H

#include "status/readings/filesystem.h"
#include "status/readings/probe.h"

/* One of the machine's own file systems or pools, or one that fstab should have mounted. */
struct local_disk {
	char point[256];
	char name[64];		/* short, for the page */
	bool mounted, may_be_late;
	bool read_only;		/* on purpose, so that it cannot fill */
	bool minor;		/* worth a warning, but no row of the page */
	enum damage damage;
	dev_t device;
	double percent, size;
};

struct local_disks {
	int count;
	struct local_disk all[MAX_FILE_SYSTEMS];
};

/* It answers with a struct local_disks. */
struct probe *local_disks_probe(void);

#endif
