/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_OVERRIDE_RECORD_H
#define OLEDCTL_OVERRIDE_RECORD_H

#include "lib/panel/setting.h"

#define RECORD_SLOTS 16

struct override {
	struct setting_value value;
	guint32 rank;			/* the highest wins; 0 is no override */
	guint32 is_limit;		/* a lower value of the owner's stays */
};

struct recorded_setting {
	struct setting_value owners;	/* empty while there is nothing to undo */
	struct setting_value applied;	/* what the panel has, unless the owner changed it */
	guint32 writes;			/* how often programs have written it */
	struct override overrides[RECORD_SLOTS];
};

/* All programs on a panel map this, and use it under the lock of its fbdev. */
struct record {
	guint32 binding, last_rank;
	struct recorded_setting settings[SETTING_COUNT];
};

struct record_file {
	struct record *record;		/* NULL while it is not open */
	int fd;
	int slot;			/* this process's, or -1 */
};

void record_open(struct record_file *file, const struct fbdev *fb);
void record_close(struct record_file *file);
bool record_claim_slot(struct record_file *file);
void record_clear_slot(const struct record_file *file);
const struct override *record_find_winner(const struct record_file *file, int setting);

#endif
