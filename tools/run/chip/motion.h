/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_MOTION_H
#define OLEDCTL_RUN_MOTION_H

#include "run/chip/chip.h"

#define NEVER G_MAXINT64

void motion_command(struct chip *chip, const guint8 *command);
void motion_advance(struct chip *chip, gint64 now_us);
gint64 motion_next_step(const struct chip *chip);
int motion_faded(const struct chip *chip, int level);

#endif
