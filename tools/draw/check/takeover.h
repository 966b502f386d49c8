/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TAKEOVER_H
#define OLEDCTL_TAKEOVER_H

#include "lib/panel/fbdev.h"

void takeover_begin(const struct panel *panel);
void takeover_end(void);
char *takeover_get(const char *control);
bool takeover_set(const char *control, const char *value);
void takeover_draw(const struct bitmap *bitmap);

#endif
