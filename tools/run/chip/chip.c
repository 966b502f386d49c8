// SPDX-License-Identifier: GPL-2.0-only
/*
 * The stand-in chip as I2C sees it: control bytes, commands, data and reads. It takes any
 * bytes in any order. Commands for the pump and the voltages are taken and have no effect.
 */
#include "run/chip/chip.h"
#include "run/chip/motion.h"

#define CONTROL_ONE	0x80
#define CONTROL_DATA	0x40
#define STATUS_OFF	0x40
#define STATUS_SSD1306	0x03
#define STATUS_SH1106	0x08

/* Unlike a chip that has been reset it is lit and upright, since some programs count on that. */
void chip_init(struct chip *chip, enum chip_kind kind, const struct module *module)
{
	*chip = (struct chip){
		.look = {
			.on = true,
			.reversed_scan = true,
			.lines = module->height,
			.com_pins = module->com_pins,
			.scrolling_rows = RAM_ROWS,
		},
		.remapped = true,
		.clock = 0x80,
		.precharge = 0x22,
		.modify_column = -1,
	};
	pointer_init(&chip->pointer, kind);
}

int chip_segment(const struct chip *chip, int column)
{
	return chip->remapped ? pointer_columns(&chip->pointer) - 1 - column : column;
}

/* Programs for an SH1106 send some of the SSD1306's commands, so both take the same. */
static int arguments_of(guint8 opcode)
{
	switch (opcode) {
	case 0x20: case 0x23: case 0x81: case 0x8d: case 0xa8: case 0xad: case 0xd3:
	case 0xd5: case 0xd6: case 0xd8: case 0xd9: case 0xda: case 0xdb: case 0xfd:
		return 1;
	case 0x21: case 0x22: case 0xa3:
		return 2;
	case 0x29: case 0x2a:
		return 5;
	case 0x26: case 0x27: case 0x2c: case 0x2d:
		return 6;
	default:
		return 0;
	}
}

static void set_look(struct chip_look *look, guint8 opcode, guint8 argument)
{
	switch (opcode) {
	case 0x40 ... 0x7f:
		look->start_line = opcode % RAM_ROWS;
		break;
	case 0x81:
		look->contrast = argument;
		look->has_contrast = true;
		break;
	case 0xa4 ... 0xa5:
		look->all_lit = opcode & 1;
		break;
	case 0xa6 ... 0xa7:
		look->inverted = opcode & 1;
		break;
	case 0xa8:
		look->lines = argument % RAM_ROWS + 1;
		break;
	case 0xae ... 0xaf:
		look->on = opcode & 1;
		break;
	case 0xc0 ... 0xcf:
		look->reversed_scan = opcode & 8;
		break;
	case 0xd3:
		look->offset = argument % RAM_ROWS;
		break;
	case 0xd6:
		look->zoomed = argument & 1;
		break;
	case 0xda:
		look->com_pins = argument;
		break;
	}
}

static void run_command(struct chip *chip)
{
	struct pointer *pointer = &chip->pointer;
	guint8 opcode = chip->command[0], argument = chip->command[1];

	chip->has_read_dummy = false;
	pointer_command(pointer, chip->command);
	set_look(&chip->look, opcode, argument);
	if (pointer->kind == SSD1306)
		motion_command(chip, chip->command);

	if (opcode == 0xa0 || opcode == 0xa1) {
		chip->remapped = opcode & 1;
	} else if ((opcode == 0xad && (argument | 1) == 0x8b) || (opcode | 3) == 0x33) {
		/* Only an SH1106 has these commands for its pump. */
		pointer->meant_for = SH1106;
	} else if (opcode == 0xe0 && pointer->kind == SH1106) {
		chip->modify_column = pointer->column;
	} else if (opcode == 0xee && chip->modify_column >= 0) {
		pointer->column = chip->modify_column;
		chip->modify_column = -1;
	}
}

/* Arguments may come in later transfers than their opcode. */
static void take_command_byte(struct chip *chip, guint8 byte)
{
	chip->command[chip->command_size++] = byte;
	if (chip->command_size > arguments_of(chip->command[0])) {
		chip->command_size = 0;
		run_command(chip);
	}
}

static guint8 *byte_at_pointer(struct chip *chip)
{
	const struct pointer *pointer = &chip->pointer;

	if (pointer->column >= pointer_columns(pointer))
		return NULL;
	return &chip->ram[pointer->page][chip_segment(chip, pointer->column)];
}

static void take_data_byte(struct chip *chip, guint8 byte)
{
	guint8 *place = byte_at_pointer(chip);

	if (place) {
		*place = byte;
		chip->touched.pages[chip->pointer.column] |= 1 << chip->pointer.page;
	}
	chip->data_bytes++;
	chip->has_read_dummy = false;
	pointer_advance(&chip->pointer, byte);
}

/* The chip ignores the low six bits of a control byte. */
void chip_write(struct chip *chip, const guint8 *bytes, size_t size, bool after_start)
{
	if (after_start)
		chip->expecting = EXPECT_CONTROL;
	for (const guint8 *byte = bytes; byte < bytes + size; byte++) {
		if (chip->expecting == EXPECT_CONTROL) {
			chip->takes_data = *byte & CONTROL_DATA;
			chip->expecting = *byte & CONTROL_ONE ? EXPECT_ONE : EXPECT_ALL;
			continue;
		}
		if (chip->takes_data)
			take_data_byte(chip, *byte);
		else
			take_command_byte(chip, *byte);
		if (chip->expecting == EXPECT_ONE)
			chip->expecting = EXPECT_CONTROL;
	}
}

/* Only an SH1106 gives its RAM away, after one dummy byte. */
guint8 chip_read(struct chip *chip)
{
	guint8 off = chip->look.on ? 0 : STATUS_OFF;
	const guint8 *place = byte_at_pointer(chip);

	if (chip->pointer.kind == SSD1306)
		return STATUS_SSD1306 | off;
	if (!chip->takes_data)
		return STATUS_SH1106 | off;
	if (!chip->has_read_dummy || !place) {
		chip->has_read_dummy = true;
		return 0;
	}
	if (chip->modify_column < 0)
		chip->pointer.column++;
	return *place;
}
