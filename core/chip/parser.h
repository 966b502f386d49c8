/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading single properties of a node, with errors that name the property and the value. */

#ifndef SSD1306_PARSER_H
#define SSD1306_PARSER_H

#include "core/chip/description.h"

#define SSD1306_MAX_PRECHARGE	15

/* The first error sticks, so that callers need not check each property. */
struct ssd1306_parser {
	const struct fwnode_handle *node;
	struct ssd1306_description *out;
	struct ssd1306_panel *panel;
	const struct ssd1306_chip *chip;
	const struct ssd1306_geometry *ram;
};

__printf(2, 3) void ssd1306_reject(struct ssd1306_parser *p, const char *format, ...);
bool ssd1306_usable_flag(struct ssd1306_parser *p, const char *name, unsigned int feature);
bool ssd1306_read_u32(struct ssd1306_parser *p, const char *name, u32 *value);
void ssd1306_read_range(struct ssd1306_parser *p, const char *name, u32 least, u32 most,
			u32 *value);
void ssd1306_read_glass(struct ssd1306_parser *p, const struct ssd1306_model *model);

static inline bool has_property(const struct ssd1306_parser *p, const char *name)
{
	return fwnode_property_present(p->node, name);
}

#endif
