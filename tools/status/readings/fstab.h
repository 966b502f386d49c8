/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FSTAB_H
#define OLEDCTL_FSTAB_H

#include "status/readings/mounts.h"

struct fstab_entry {
	char *point;		/* without links */
	bool on_demand;		/* it is not mounted at boot */
	bool may_be_late;	/* the boot does not wait for it */
	bool read_only;
};

GArray *fstab_read(const GArray *mounts);
const struct fstab_entry *fstab_find(const GArray *fstab, const char *point);

#endif
