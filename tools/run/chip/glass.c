// SPDX-License-Identifier: GPL-2.0-only
/* From the stand-in's RAM and registers to the picture that its module would show. */
#include "run/chip/glass.h"
#include "run/chip/motion.h"

#define COM_ALTERNATING	0x10
#define COM_SWAPPED	0x20
#define HALF		(RAM_ROWS / 2)

static int upright_column(const struct chip *chip, const struct module *module)
{
	return module->first_column + (pointer_columns(&chip->pointer) - SSD1306_COLUMNS) / 2;
}

/* Return the lowest column address that is on the glass, under the present remap. */
int glass_first_column(const struct chip *chip, const struct module *module)
{
	int upright = upright_column(chip, module);

	return chip->remapped ? upright : pointer_columns(&chip->pointer) - module->width - upright;
}

static int pad_of_line(int line, guint8 com_pins)
{
	int pad = com_pins & COM_ALTERNATING ? line / 2 + HALF * (line % 2) : line;

	return com_pins & COM_SWAPPED ? pad ^ HALF : pad;
}

/* Return the row of RAM that a COM line shows, or -1 if the line is not scanned. */
static int row_of_line(const struct chip_look *look, int line)
{
	int place = look->reversed_scan ? RAM_ROWS + look->lines - 1 - line : line;
	int into_area;

	place = (place + look->offset) % RAM_ROWS;
	if (place >= look->lines)
		return -1;
	if (look->zoomed)
		place /= 2;
	into_area = place - look->fixed_rows;
	if (into_area >= 0 && into_area < look->scrolling_rows)
		place = look->fixed_rows + (into_area + look->scrolled_rows) % look->scrolling_rows;
	return (place + look->start_line) % RAM_ROWS;
}

struct bitmap *glass_picture(const struct chip *chip, const struct module *module)
{
	struct bitmap *picture = bitmap_new(module->width, module->height, DARK);
	int leftmost = pointer_columns(&chip->pointer) - 1 - upright_column(chip, module);
	const struct chip_look *look = &chip->look;
	int row_of_pad[RAM_ROWS];

	if (!look->on || !motion_faded(chip, G_MAXUINT8))
		return picture;
	for (int line = 0; line < RAM_ROWS; line++)
		row_of_pad[pad_of_line(line, look->com_pins)] = row_of_line(look, line);

	for (int y = 0; y < module->height; y++) {
		int row = row_of_pad[pad_of_line(module->height - 1 - y, module->com_pins)];
		guint8 *pixels = picture->pixels + y * module->width;

		for (int x = 0; row >= 0 && x < module->width; x++) {
			bool set = chip->ram[row / 8][leftmost - x] >> row % 8 & 1;

			pixels[x] = look->all_lit || set != look->inverted ? LIT : DARK;
		}
	}
	return picture;
}
