/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BUTTONS_H
#define OLEDCTL_BUTTONS_H

#include "setup/overlay/pins.h"

#define BUTTON_COUNT 8
#define BUTTON_PRESS 7

/* A button sends BTN_0 plus its index here. */
extern const char *const button_roles[BUTTON_COUNT];

void buttons_name_pins(struct pin *pins, const char *list);

#endif
