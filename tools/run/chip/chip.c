// SPDX-License-Identifier: GPL-2.0-only
/* One stand-in chip: the state in which a program finds it, and its RAM. */
#include "run/chip/chip.h"

#define STATUS_OFF	0x40
#define STATUS_SSD1306	0x03
#define STATUS_SH1106	0x08
#define STATUS_SH1107	0x07

/* The SSD1306's clock serves for all, since each scans at nearly the same rate after reset. */
static struct chip_registers reset_values(const struct controller *controller)
{
	struct chip_registers registers = {
		.look = {
			.scan.lines = com_lines(controller),
			.scan.com_pins = COM_ALTERNATING & controller->com_pins,
			.scrolling_rows = com_lines(controller),
		},
		.clock = 0x80,
		.precharge = 0x22,
	};

	pointer_init(&registers.pointer, controller);
	return registers;
}

/* RAM outlasts a reset. */
void chip_reset(struct chip *chip)
{
	chip->registers = reset_values(chip_controller(chip));
	chip->set_up = SET_UP;
	chip->scroll = (struct chip_scroll){};
	chip->command_size = 0;
	chip->modifying = false;
}

static void make_upright(struct chip *chip)
{
	struct module upright = module_unturned(&chip->module);

	chip->registers.look.scan = upright.scan;
	chip->registers.remapped = upright.remapped;
}

/* It is lit and upright, since a program that sends no set-up counts on that. */
void chip_init(struct chip *chip, const struct module *module)
{
	*chip = (struct chip){ .module = *module };
	chip_reset(chip);
	chip->set_up = NOT_SET_UP;
	chip->registers.look.on = true;
	chip->from_reset = chip->registers;
	make_upright(chip);
}

/* The panel has proved to be another. Its chip must be of the same family. */
void chip_fit(struct chip *chip, const struct module *module)
{
	if (!memcmp(&chip->module, module, sizeof(*module)))
		return;
	chip->module = *module;
	if (chip->set_up == NOT_SET_UP)
		make_upright(chip);
}

/* A program has ended. All stays for the next, but for the brightness, which is the owner's. */
void chip_await_program(struct chip *chip)
{
	chip->registers.look.has_contrast = false;
	chip->from_reset.look.has_contrast = false;
	if (chip->set_up == NOT_SET_UP)
		return;
	chip->set_up = SET_UP_EARLIER;
	chip->from_reset = reset_values(chip_controller(chip));
	chip->from_reset.look.on = true;
}

/* Return NULL beyond the last column. */
static guint8 *byte_at_pointer(struct chip *chip)
{
	const struct controller *controller = chip_controller(chip);
	const struct pointer *pointer = &chip->registers.pointer;

	if (pointer->column >= controller->columns)
		return NULL;
	if (scans_columns(controller))
		return &chip->ram[chip_segment(chip, 8 * pointer->page) / 8][pointer->column];
	return &chip->ram[pointer->page][chip_segment(chip, pointer->column)];
}

/* An SH1107's remap turns each byte over too. */
static guint8 remap_bits(const struct chip *chip, guint8 byte)
{
	guint8 reversed = 0;

	if (!scans_columns(chip_controller(chip)) || !chip->registers.remapped)
		return byte;
	for (int bit = 0; bit < 8; bit++)
		reversed |= (byte >> bit & 1) << (7 - bit);
	return reversed;
}

void chip_write(struct chip *chip, const guint8 *bytes, size_t size)
{
	const struct controller *controller = chip_controller(chip);
	struct pointer *pointer = &chip->registers.pointer;

	if (chip->registers.locked)
		return;
	for (const guint8 *byte = bytes; byte < bytes + size; byte++) {
		guint8 *place = byte_at_pointer(chip);

		if (place) {
			*place = remap_bits(chip, *byte);
			chip->touched.pages[pointer->column] |= 1 << pointer->page;
		}
		pointer_advance(pointer, controller, *byte);
		if (chip->set_up != SET_UP)
			pointer_advance(&chip->from_reset.pointer, controller, *byte);
	}
	chip->data_bytes += size;
	chip->has_read_dummy = false;
}

/* Solomon's chips always give their status. The others give RAM too, after one dummy byte. */
guint8 chip_read(struct chip *chip, bool is_data)
{
	const struct controller *controller = chip_controller(chip);
	guint8 off = chip->registers.look.on ? 0 : STATUS_OFF;
	const guint8 *place = byte_at_pointer(chip);

	if (is_solomon(controller))
		return STATUS_SSD1306 | off;
	if (!is_data)
		return (scans_columns(controller) ? STATUS_SH1107 : STATUS_SH1106) | off;
	if (!chip->has_read_dummy || !place) {
		chip->has_read_dummy = true;
		return 0;
	}
	if (!chip->modifying)
		pointer_advance(&chip->registers.pointer, controller, 0);
	return remap_bits(chip, *place);
}
