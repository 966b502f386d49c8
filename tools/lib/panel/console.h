/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CONSOLE_H
#define OLEDCTL_CONSOLE_H

#include "lib/panel/fbdev.h"

bool console_is_on(const struct fbdev *fb);
void console_attach(const struct fbdev *fb);
bool console_detach(const struct fbdev *fb);
bool console_was_chosen(const struct panel *panel);
int console_find_monitor(void);
void console_restart_on_monitor(const struct fbdev *fb);
int console_visible_vt(const struct fbdev *fb);
int console_open_vt(int vt);

#endif
