/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MESSAGE_H
#define OLEDCTL_MESSAGE_H

#include "lib/panel/fbdev.h"

gint64 message_show(const struct panel *panel, const struct bitmap *glass, bool gives_way);
bool message_is_up(void);
void message_end(void);

#endif
