// SPDX-License-Identifier: GPL-2.0-only
/* Reading single properties of a node, with errors that name the property and the value. */

#include <linux/kernel.h>

#include "core/chip/parser.h"

void ssd1306_reject(struct ssd1306_parser *p, const char *format, ...)
{
	va_list arguments;

	if (p->out->error[0])
		return;

	va_start(arguments, format);
	vsnprintf(p->out->error, sizeof(p->out->error), format, arguments);
	va_end(arguments);
}

/* The stock drivers send these to any chip. We take the node, and send nothing undefined. */
bool ssd1306_usable_flag(struct ssd1306_parser *p, const char *name, unsigned int feature)
{
	if (!has_property(p, name))
		return false;

	if (!ssd1306_has(p->panel, feature))
		p->out->ignored = name;

	return ssd1306_has(p->panel, feature);
}

bool ssd1306_read_u32(struct ssd1306_parser *p, const char *name, u32 *value)
{
	if (!has_property(p, name))
		return false;

	if (fwnode_property_count_u32(p->node, name) == 1 &&
	    !fwnode_property_read_u32(p->node, name, value))
		return true;

	ssd1306_reject(p, "%s must be one 32-bit number", name);

	return false;
}

/* Leaves *@value alone unless the property is there and in range. */
void ssd1306_read_range(struct ssd1306_parser *p, const char *name, u32 least, u32 most,
			u32 *value)
{
	u32 number;

	if (!ssd1306_read_u32(p, name, &number))
		return;

	if (number < least || number > most)
		ssd1306_reject(p, "%s is %u, but must be %u to %u", name, number, least, most);
	else
		*value = number;
}
