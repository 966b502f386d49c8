// SPDX-License-Identifier: GPL-2.0-only
/* From the stand-in's RAM and registers to the picture that its module would show. */
#include "run/chip/glass.h"
#include "run/chip/motion.h"

/* Of the COM pads of the chips that can reorder them. */
#define HALF		32
#define NOT_SCANNED	-1

static int pad_of_step(const struct scan *scan, int lines, int step)
{
	int line = (step + lines - scan->offset % lines) % lines;

	if (scan->reversed)
		line = (lines + scan->lines - 1 - line) % lines;
	if (scan->com_pins & COM_ALTERNATING)
		line = line / 2 + HALF * (line % 2);
	return scan->com_pins & COM_SWAPPED ? line ^ HALF : line;
}

static int step_of_pad(const struct scan *scan, int lines, int pad)
{
	int line = scan->com_pins & COM_SWAPPED ? pad ^ HALF : pad;

	if (scan->com_pins & COM_ALTERNATING)
		line = 2 * (line % HALF) + line / HALF;
	if (scan->reversed)
		line = lines + scan->lines - 1 - line;
	line = (line + scan->offset) % lines;
	return line < scan->lines ? line : NOT_SCANNED;
}

/* At which step of the program's scan is a line of the glass driven? */
static int step_of_line(const struct chip *chip, int line)
{
	const struct module *module = &chip->module;
	int lines = com_lines(chip_controller(chip));

	return step_of_pad(&chip->registers.look.scan, lines,
			   pad_of_step(&module->scan, lines, module->first_line + line));
}

/* Return the row of RAM that is shown, or on an SH1107 the column. */
static int row_of_step(const struct chip *chip, int step)
{
	const struct chip_look *look = &chip->registers.look;
	int into_area;

	if (look->zoomed)
		step /= 2;
	into_area = step - look->fixed_rows;
	if (into_area >= 0 && into_area < look->scrolling_rows)
		step = look->fixed_rows + (into_area + look->scrolled_rows) % look->scrolling_rows;
	return (step + look->start_line) % com_lines(chip_controller(chip));
}

/* What a program writes in order to fill the glass, with its present set-up. */
struct ram_area glass_area(const struct chip *chip)
{
	const struct module *module = &chip->module;
	int scanned = chip->registers.look.scan.lines, first = module->first_segment, column;

	if (chip->registers.remapped != module->remapped)
		first = chip_controller(chip)->columns - module->segments - first;
	if (!scans_columns(chip_controller(chip)))
		return (struct ram_area){ first, module->segments, 0, MAX(scanned / 8, 1) };

	column = MIN(step_of_line(chip, 0), step_of_line(chip, module->lines - 1));
	column = CLAMP(column, 0, MAX(scanned - module->lines, 0));
	return (struct ram_area){
		column, MIN(scanned, module->lines), first / 8, MAX(module->segments / 8, 1)
	};
}

struct bitmap *glass_picture(const struct chip *chip)
{
	const struct module *module = &chip->module;
	const struct chip_look *look = &chip->registers.look;
	struct bitmap *picture = bitmap_new(module_width(module), module_height(module), DARK);
	int last_pin = chip_controller(chip)->columns - 1;
	int first_pin = module->remapped ? last_pin - module->first_segment : module->first_segment;
	int direction = module->remapped ? -1 : 1, segments = module->segments;
	int along = module->lines_along_x ? picture->width : 1;
	int across = module->lines_along_x ? 1 : picture->width;
	bool by_columns = scans_columns(chip_controller(chip));
	enum pixel set = look->all_lit || !look->inverted ? LIT : DARK;
	enum pixel clear = look->all_lit || look->inverted ? LIT : DARK;

	if (!look->on || !motion_faded(chip, G_MAXUINT8))
		return picture;
	for (int line = 0; line < module->lines; line++) {
		guint8 *pixel = picture->pixels + line * across;
		int step = step_of_line(chip, line), row;

		if (step == NOT_SCANNED)
			continue;
		row = row_of_step(chip, step);
		for (int i = 0, pin = first_pin; i < segments; i++, pin += direction) {
			int bits = by_columns ? chip->ram[pin / 8][row] >> pin % 8 :
						chip->ram[row / 8][pin] >> row % 8;

			pixel[i * along] = bits & 1 ? set : clear;
		}
	}
	return picture;
}

/* Return the size of glass that the program has set the chip up for, or NULL if this one suits. */
const char *glass_size_wanted(const struct chip *chip)
{
	const struct scan *scan = &chip->registers.look.scan;
	const struct module *module = &chip->module;
	bool by_columns = scans_columns(chip_controller(chip));

	/* An SH1107's narrow glass is often driven with all lines scanned. */
	if (scan->lines == module->lines || (by_columns && scan->lines > module->lines))
		return NULL;
	switch (scan->lines) {
	case 16:
		return "96x16";
	case 32:
		return scan->com_pins & COM_ALTERNATING && chip->module.controller != SSD1305 ?
		       "128x32 or 64x32" : "128x32";
	case 40:
		return "72x40";
	case 48:
		return "64x48";
	case 64:
		return "128x64";
	case 80:
		return "80x128";
	default:
		return NULL;
	}
}
