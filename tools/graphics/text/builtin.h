/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BUILTIN_H
#define OLEDCTL_BUILTIN_H

#include <stdbool.h>

char *builtin_font(int size);
bool builtin_font_fills(int size);

#endif
