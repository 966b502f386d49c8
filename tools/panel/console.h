/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CONSOLE_H
#define OLEDCTL_CONSOLE_H

#include "panel/fbdev.h"
#include "text/font.h"

bool console_is_on(const struct fbdev *fb);
void console_attach(const struct fbdev *fb, struct font *font);
bool console_detach(const struct fbdev *fb);

#endif
