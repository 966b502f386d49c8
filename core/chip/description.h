/* SPDX-License-Identifier: GPL-2.0-only */
/* What a panel's firmware node says, once it has been checked. */

#ifndef SSD1306_DESCRIPTION_H
#define SSD1306_DESCRIPTION_H

#include <linux/property.h>

#include "core/chip/model.h"
#include "core/chip/panel.h"

/**
 * struct ssd1306_description - the result of reading a node
 * @panel: what is fixed
 * @controls: the first values of what is not
 * @error: why the node was refused
 * @ignored: a property that this chip has no use for, or NULL
 */
struct ssd1306_description {
	struct ssd1306_panel panel;
	struct ssd1306_controls controls;
	char error[192];
	const char *ignored;
};

static inline bool ssd1306_is_rotation(u32 degrees)
{
	return degrees % 90 == 0 && degrees < 360;
}

/* Only fbtft asks for this property, so it marks the nodes written for fbtft. */
static inline bool ssd1306_is_fbtft_node(const struct fwnode_handle *node)
{
	return fwnode_property_present(node, "buswidth");
}

int ssd1306_describe(struct ssd1306_description *description, const struct fwnode_handle *node,
		     const struct ssd1306_model *model, u32 default_rotation);

#endif
