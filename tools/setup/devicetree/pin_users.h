/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PIN_USERS_H
#define OLEDCTL_PIN_USERS_H

#include "setup/devicetree/devicetree.h"
#include "setup/overlay/pins.h"

/* A pin is known by its name, such as "GPIO 2" or "PH4", interned. The caller frees the lists. */
const char *pin_title(const struct pin *pin);
GList *pins_of_group(const struct node *group);
GList *pins_of_state(const struct node *node, long state);
GList *pins_of_gpios(const struct node *node);
GList *pins_of_device(const struct node *node);

#endif
