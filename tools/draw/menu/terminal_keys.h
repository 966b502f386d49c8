/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MENU_TERMINAL_KEYS_H
#define OLEDCTL_MENU_TERMINAL_KEYS_H

#include "draw/menu/bindings.h"

void terminal_keys_begin(int fd);
enum action terminal_keys_read(void);

#endif
