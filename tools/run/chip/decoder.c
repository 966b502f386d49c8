// SPDX-License-Identifier: GPL-2.0-only
/*
 * The stand-in chip's commands. It takes any bytes in any order. Commands for the pump and the
 * voltages are taken and have no effect.
 */
#include "run/chip/decoder.h"
#include "run/chip/motion.h"

/* Programs send commands that their chip lacks, so each skips the arguments of the SSD1306's. */
static int arguments_of(const struct controller *controller, guint8 opcode)
{
	switch (opcode) {
	case 0x20:
		return scans_columns(controller) ? 0 : 1;
	case 0x21:
		return scans_columns(controller) ? 0 : 2;
	case 0x23: case 0x81: case 0x82: case 0x8d: case 0xa8: case 0xad: case 0xd3: case 0xd5:
	case 0xd6: case 0xd8: case 0xd9: case 0xda: case 0xdb: case 0xdc: case 0xfd:
		return 1;
	case 0x22:
		return 2;
	case 0x24:
		return controller == &controllers[CH1115] ? 2 : 0;
	case 0xa3:
		return controller == &controllers[CH1115] ? 0 : 2;
	case 0xab:
		return controller->family == SSD1305 ? 3 : 0;
	case 0x91 ... 0x93:
		return controller->family == SSD1305 ? 4 : 0;
	case 0x29: case 0x2a:
		return strlen(controller->diagonal);
	case 0x26: case 0x27: case 0x2c: case 0x2d:
		return strlen(controller->sideways);
	default:
		return 0;
	}
}

static void set_look(struct chip_look *look, const struct controller *controller, guint8 opcode,
		     guint8 argument)
{
	int lines = com_lines(controller);

	switch (opcode) {
	case 0x40 ... 0x7f:
		if (!scans_columns(controller))
			look->start_line = opcode % lines;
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
		look->scan.lines = argument % lines + 1;
		break;
	case 0xac:
		look->on |= controller->family == SSD1305;
		break;
	case 0xae ... 0xaf:
		look->on = opcode & 1;
		break;
	case 0xc0 ... 0xcf:
		look->scan.reversed = opcode & 8;
		break;
	case 0xd3:
		look->scan.offset = argument % lines;
		break;
	case 0xd6:
		look->zoomed = argument & 1 && is_solomon(controller);
		break;
	case 0xda:
		look->scan.com_pins = argument & controller->com_pins;
		break;
	case 0xdc:
		if (scans_columns(controller))
			look->start_line = argument % lines;
		break;
	}
}

/* What a command tells of the chip that the program was written for. */
static void note_signs(struct chip_registers *registers, const struct controller *controller,
		       guint8 opcode, guint8 argument)
{
	bool sh1106_pump = (opcode | 3) == 0x33;

	if (sh1106_pump || (opcode == 0xad && (argument | 1) == 0x8b))
		registers->pointer.meant_for = SH1106;
	registers->had_foreign_command |= opcode == 0x8d && controller->family != SSD1306;
	if (controller->family == SH1106) {
		registers->had_foreign_command |= opcode >= 0x20 && opcode <= 0x22;
	} else if (controller->family == SH1107) {
		registers->had_foreign_command |= opcode == 0x22 || sh1106_pump ||
						  (opcode >= 0x40 && opcode <= 0x7f);
		registers->had_own_command |= opcode == 0xdc || (opcode | 7) == 0xbf ||
					      (opcode == 0xa8 && argument > 0x3f);
	}
}

static void set_registers(struct chip_registers *registers, const struct controller *controller,
			  const guint8 *command)
{
	guint8 opcode = command[0], argument = command[1];

	pointer_command(&registers->pointer, controller, command);
	set_look(&registers->look, controller, opcode, argument);
	note_signs(registers, controller, opcode, argument);
	if (opcode == 0xa0 || opcode == 0xa1)
		registers->remapped = opcode & 1;
	else if (opcode == 0xd5)
		registers->clock = argument;
	else if (opcode == 0xd9)
		registers->precharge = argument;
	else if (opcode == 0xfd && controller->can_lock)
		registers->locked = argument & 4;
}

/*
 * A program that sets the chip up was written for one that has just been reset. Over an earlier
 * set-up only "off" and the multiplex ratio show that, since a tool may change any one thing.
 */
static bool begins_set_up(const struct chip *chip, guint8 opcode)
{
	if (chip->set_up == SET_UP_EARLIER)
		return opcode == 0xa8 && !chip->from_reset.look.on;
	switch (opcode) {
	case 0x8d: case 0xa0: case 0xa1: case 0xa8: case 0xad: case 0xc0 ... 0xcf: case 0xda:
		return true;
	default:
		return false;
	}
}

static void switch_modifying(struct chip *chip, bool begins)
{
	struct pointer *pointer = &chip->registers.pointer;

	if (begins) {
		chip->modify_column = pointer->column;
		chip->modify_page = pointer->page;
	} else if (chip->modifying && pointer->mode == VERTICAL &&
		   scans_columns(chip_controller(chip))) {
		pointer->page = chip->modify_page;
	} else if (chip->modifying) {
		pointer->column = chip->modify_column;
	}
	chip->modifying = begins;
}

static void run_command(struct chip *chip)
{
	const struct controller *controller = chip_controller(chip);
	guint8 opcode = chip->command[0];

	if (chip->registers.locked && opcode != 0xfd)
		return;
	chip->has_read_dummy = false;
	set_registers(&chip->registers, controller, chip->command);
	if (chip->set_up != SET_UP) {
		set_registers(&chip->from_reset, controller, chip->command);
		if (begins_set_up(chip, opcode)) {
			chip->registers = chip->from_reset;
			chip->set_up = SET_UP;
		}
	}
	if (is_solomon(controller))
		motion_command(chip, chip->command);
	if ((opcode == 0xe0 || opcode == 0xee) && controller->family != SSD1306)
		switch_modifying(chip, opcode == 0xe0);
}

/* Arguments may come in later transfers than their opcode. */
void decode_commands(struct chip *chip, const guint8 *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		chip->command[chip->command_size++] = bytes[i];
		if (chip->command_size > arguments_of(chip_controller(chip), chip->command[0])) {
			chip->command_size = 0;
			run_command(chip);
		}
	}
}
