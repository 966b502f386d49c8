/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RAID_H
#define OLEDCTL_RAID_H

#include <glib.h>

enum raid_state { RAID_OK, RAID_DEGRADED, RAID_BROKEN, RAID_INACTIVE };

struct raid {
	char name[32];
	char level[16];		/* "raid5", or "" */
	char members[64];	/* "[U_U]" if it is degraded, or "" */
	enum raid_state state;
	const char *action;	/* such as "rebuild", or NULL */
	int percent;		/* of that which is done */
};

GArray *raids_parse(const char *mdstat);

#endif
