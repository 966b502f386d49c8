/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PROPERTIES_H
#define OLEDCTL_PROPERTIES_H

#include "setup/modules.h"

#define IGNORE_NAK "solomon,ignore-nak"

struct property *properties_choose(const struct module *module, bool on_i2c, const char *wishes);
struct property *properties_find(const struct property *properties, const char *name);
void properties_print(void);

#endif
