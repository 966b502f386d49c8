/* SPDX-License-Identifier: GPL-2.0-only */
/* From firmware properties to one validated description of a panel. */

#ifndef SSD1306_PROPS_H
#define SSD1306_PROPS_H

#include "core/chip/description.h"

int ssd1306_describe(struct ssd1306_description *description, const struct fwnode_handle *node,
		     const struct ssd1306_model *model, u32 default_rotation);

#endif
