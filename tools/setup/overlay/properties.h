/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PROPERTIES_H
#define OLEDCTL_PROPERTIES_H

#include "lib/panel/modules.h"

#define IGNORE_NAK "solomon,ignore-nak"
#define PAGE_OFFSET "solomon,page-offset"
#define PI_CANNOT_IGNORE_NAK \
	"a Raspberry Pi's own I2C cannot ignore a NAK; add --bus i2c-gpio, which can"

struct property *properties_choose(const struct module *module, bool on_i2c, const char *requests);
struct property *properties_find(const struct property *properties, const char *name);
bool properties_can_keep(const char *name, bool same_module, bool on_i2c);
const char *property_short_name(const char *name);
void properties_print(void);

#endif
