/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_MODULE_H
#define OLEDCTL_RUN_MODULE_H

#include "run/chip/controller.h"

/* The registers that decide at which step of the scan a COM pad is driven. */
struct scan {
	guint8 lines, offset, com_pins;
	bool reversed;
};

/*
 * How a picture's pixels are wired to a chip, told by the set-up that shows it as it is. It has
 * no padding, so memcmp() compares two.
 */
struct module {
	guint8 controller;			/* enum controller_id */
	guint8 segments, lines;			/* the size of the glass */
	guint8 first_segment, first_line;	/* the place of the first pixel in RAM */
	bool remapped;
	struct scan scan;
	bool lines_along_x;
};

struct module module_usual(enum controller_id id, int width, int height);
bool module_from_layout(struct module *module, enum controller_id id, const char *layout, int width,
			int height);
struct module module_with_controller(const struct module *module, enum controller_id id);
struct module module_unturned(const struct module *module);

static inline int module_width(const struct module *module)
{
	return module->lines_along_x ? module->lines : module->segments;
}

static inline int module_height(const struct module *module)
{
	return module->lines_along_x ? module->segments : module->lines;
}

#endif
