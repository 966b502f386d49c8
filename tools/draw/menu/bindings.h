/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MENU_BINDINGS_H
#define OLEDCTL_MENU_BINDINGS_H

#include "lib/panel/keypad.h"

enum action { ACTION_NONE, ACTION_UP, ACTION_DOWN, ACTION_CHOOSE, ACTION_BACK };

/* Each is a mask of 1 << role. */
struct bindings {
	unsigned int up, down, choose, back;
	unsigned int long_choose, long_back;
};

struct bindings bindings_for(unsigned int roles);
enum action bindings_action(const struct bindings *bindings, const struct key_press *press);

#endif
