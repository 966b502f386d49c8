/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CONSOLE_FONT_H
#define OLEDCTL_CONSOLE_FONT_H

#include "graphics/text/font.h"

void console_set_font(struct font *font);

#endif
