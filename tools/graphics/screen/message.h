/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MESSAGE_H
#define OLEDCTL_MESSAGE_H

#include "lib/panel/fbdev.h"

void message_show(const struct panel *panel, const struct bitmap *glass);
void message_end(void);

#endif
