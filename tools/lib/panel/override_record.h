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
	guint32 binding;		/* of the panel that has it */
	guint32 writes;			/* how often programs have written it */
	guint32 last_rank;
	struct override overrides[RECORD_SLOTS];
};

/* One process's copy of what all programs on a panel share. Use it under the fbdev's lock. */
struct record {
	struct recorded_setting settings[SETTING_COUNT], stored[SETTING_COUNT];
	int blanking_fd, controls_fd;	/* -1 for a part that this process keeps to itself */
	int slot;			/* this process's, or -1 */
};

#define RECORD_CLOSED { .blanking_fd = -1, .controls_fd = -1, .slot = -1 }

void record_open(struct record *record, const struct panel *panel);
void record_close(struct record *record);
void record_load(struct record *record);
void record_store(struct record *record);
bool record_claim_slot(struct record *record);
void record_clear_slot(struct record *record);
const struct override *record_find_winner(const struct record *record, int setting);

#endif
