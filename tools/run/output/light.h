/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_LIGHT_H
#define OLEDCTL_RUN_LIGHT_H

#include "lib/panel/fbdev.h"

void light_prepare(void);
void light_set(const struct fbdev *fb, bool on, int brightness);
void light_switch(const struct fbdev *fb);
void light_forget(void);
void light_restore(void);

#endif
