/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_PAINTER_H
#define OLEDCTL_RUN_PAINTER_H

#include "run/settings.h"

void painter_start(const struct settings *settings);
int painter_transfer(struct i2c_msg *messages, int count);
void painter_give_back(void);
void painter_stop(bool drop_half_frame);

#endif
