/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_STAND_IN_H
#define OLEDCTL_RUN_STAND_IN_H

#include <linux/i2c.h>

#include "run/chip/frames.h"

#define GUESS_CHIP CHIP_KINDS

/* A frame that is ready to be shown. */
struct shot {
	struct chip chip;
	bool has_data;		/* else only commands have come since the last */
};

/* It has no locks and no clock of its own. */
struct stand_in {
	struct module module;
	enum chip_kind wanted;	/* or GUESS_CHIP */
	struct chip chips[CHIP_KINDS];
	struct frames frames;
	bool has_shot;
	struct shot shot;
};

void stand_in_init(struct stand_in *stand_in, struct module module, enum chip_kind wanted);
int stand_in_transfer(struct stand_in *stand_in, struct i2c_msg *messages, int count,
		      gint64 now_us);
gint64 stand_in_due(const struct stand_in *stand_in);
void stand_in_take(struct stand_in *stand_in, struct shot *shot, gint64 now_us);

#endif
