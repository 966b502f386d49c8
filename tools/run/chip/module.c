// SPDX-License-Identifier: GPL-2.0-only
/* How the stand-in's glass is wired: as the panel's is, or as is usual for a chip and a size. */
#include <stdio.h>

#include "run/chip/module.h"

static void mirror_segments(struct module *module)
{
	module->remapped = !module->remapped;
	module->first_segment = controllers[module->controller].columns - module->segments -
				module->first_segment;
}

static void mirror_scan(struct module *module)
{
	int lines = com_lines(&controllers[module->controller]);

	module->scan.reversed = !module->scan.reversed;
	module->scan.offset = (lines - module->scan.offset) % lines;
}

/* Narrow glass is in the middle of the pins. Landscape glass is portrait glass on its side. */
static struct module usual_sh1107(int width, int height)
{
	int segments = MAX(width, height), lines = MIN(width, height);
	struct module module = {
		SH1107, segments, lines,
		.first_segment = (MAX_SIDE - segments) / 16 * 8,
		.scan = { lines, (MAX_SIDE - (MAX_SIDE - lines) / 2) % MAX_SIDE },
		.lines_along_x = width <= height,
	};

	if (width > height)
		mirror_scan(&module);
	return module;
}

static struct module usual_landscape(enum controller_id id, int width, int height)
{
	const struct controller *controller = &controllers[id];
	int segments = MIN(width, controller->columns), lines = MIN(height, com_lines(controller));
	bool is_96x16 = width == 96 && height == 16;
	bool sequential = id != SSD1305 && (is_96x16 || (width == 128 && height <= 32));
	int spare = controller->columns - (is_96x16 ? MAX_SIDE : segments);

	return (struct module){
		id, segments, lines,
		.first_segment = id == SSD1305 && height == 32 ? spare : spare / 2,
		.remapped = id != CH1115,
		.scan = {
			.lines = lines,
			.offset = id == SH1106 && width == 72 && height == 40 ? 12 : 0,
			.com_pins = sequential ? 0 : COM_ALTERNATING & controller->com_pins,
			.reversed = id != CH1115 && id != SSD1312,
		},
	};
}

/*
 * The module that is sold with that chip, upright in a picture of that size. It is smaller if the
 * chip is, and turned clockwise if the picture stands on end and such modules do not.
 */
struct module module_usual(enum controller_id id, int width, int height)
{
	struct module module;

	if (id == SH1107)
		return usual_sh1107(MIN(width, MAX_SIDE), MIN(height, MAX_SIDE));
	module = usual_landscape(id, MAX(width, height), MIN(width, height));
	if (height > width) {
		module.lines_along_x = true;
		mirror_scan(&module);
	}
	return module;
}

/* From the driver's attribute "layout". Return whether it makes sense. */
bool module_from_layout(struct module *module, enum controller_id id, const char *layout, int width,
			int height)
{
	unsigned int column, page, lines, offset, remapped, reversed, sequential, swapped, turned;
	const struct controller *controller = &controllers[id];
	bool by_columns = scans_columns(controller);

	if (sscanf(layout, "%3u %2u %3u %3u %1u %1u %1u %1u %1u", &column, &page, &lines, &offset,
		   &remapped, &reversed, &sequential, &swapped, &turned) != 9)
		return false;
	*module = (struct module){
		.controller = id,
		.first_segment = by_columns ? 8 * page : column,
		.first_line = by_columns ? column : 8 * page,
		.remapped = remapped,
		.scan = { lines, offset, (sequential ? 0 : COM_ALTERNATING) |
					 (swapped ? COM_SWAPPED : 0), reversed },
		.lines_along_x = by_columns != !!turned,
	};
	module->scan.com_pins &= controller->com_pins;
	module->segments = module->lines_along_x ? height : width;
	module->lines = module->lines_along_x ? width : height;
	return module->scan.lines && module->scan.lines <= com_lines(controller) &&
	       module->first_segment + module->segments <= controller->columns;
}

/* Glass of the same size, mounted in the same way, on another chip. */
struct module module_with_controller(const struct module *module, enum controller_id id)
{
	struct module usual, other;

	if (id == module->controller)
		return *module;
	if (id == SH1107 || module->controller == SH1107)
		return module_usual(id, module_width(module), module_height(module));

	usual = usual_landscape(module->controller, module->segments, module->lines);
	other = usual_landscape(id, module->segments, module->lines);
	other.lines_along_x = module->lines_along_x;
	if (module->remapped != usual.remapped)
		mirror_segments(&other);
	if (module->scan.reversed != usual.scan.reversed)
		mirror_scan(&other);
	return other;
}

/* No set-up gives a quarter turn, so a module that has one is upright without it. */
struct module module_unturned(const struct module *module)
{
	if (module->lines_along_x == scans_columns(&controllers[module->controller]))
		return *module;
	return module_usual(module->controller, module_height(module), module_width(module));
}
