/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_STAND_IN_H
#define OLEDCTL_RUN_STAND_IN_H

#include <linux/i2c.h>

#include "run/chip/frames.h"

/* A frame that is ready to be shown. */
struct shot {
	struct chip chip;
	bool has_data;		/* else only commands have come since the last */
};

/* It has no locks and no clock of its own. */
struct stand_in {
	enum controller_id wanted;	/* or ANY_CONTROLLER */
	enum controller_id own_family;	/* of the panel's chip */
	struct chip chips[FAMILIES];
	bool listens[FAMILIES];

	bool in_reset;
	enum { EXPECT_CONTROL, EXPECT_ONE, EXPECT_ALL } expecting;
	bool takes_data;	/* D/C# of the last control byte */

	struct frames frames;
	bool has_shot;
	struct shot shot;
};

void stand_in_init(struct stand_in *stand_in, const struct module *module,
		   enum controller_id wanted);
void stand_in_fit(struct stand_in *stand_in, const struct module *module, bool is_certain);
void stand_in_await_program(struct stand_in *stand_in);
const struct chip *stand_in_chip(const struct stand_in *stand_in);

/* If one of these three ends a frame, has_shot is set. */
int stand_in_transfer(struct stand_in *stand_in, struct i2c_msg *messages, int count,
		      gint64 now_us);
void stand_in_send(struct stand_in *stand_in, bool is_data, const guint8 *bytes, size_t size,
		   gint64 now_us);
void stand_in_set_reset(struct stand_in *stand_in, bool held, gint64 now_us);

gint64 stand_in_due(const struct stand_in *stand_in);
void stand_in_take(struct stand_in *stand_in, struct shot *shot, gint64 now_us);

#endif
