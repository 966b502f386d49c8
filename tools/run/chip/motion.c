// SPDX-License-Identifier: GPL-2.0-only
/* What a Solomon chip does by itself as time passes: scrolling, fading and blinking. */
#include "run/chip/motion.h"

#define FADE_ON		0x20
#define FADE_BLINKS	0x10
#define FADE_STEPS	16

/* The oscillator runs at 270 kHz, 370 kHz and 540 kHz for the settings 0, 8 and 15. */
static gint64 frame_us(const struct chip *chip)
{
	const struct chip_registers *registers = &chip->registers;
	int setting = registers->clock >> 4, divider = (registers->clock & 0x0f) + 1;
	int khz = 370 + (setting < 8 ? (setting - 8) * 100 / 8 : (setting - 8) * 170 / 7);
	int clocks_a_line = 50 + (registers->precharge >> 4) + (registers->precharge & 0x0f);

	return 1000 * divider * clocks_a_line * registers->look.scan.lines / khz;
}

static gint64 scroll_step_us(const struct chip *chip)
{
	return chip->scroll.frames * frame_us(chip);
}

static gint64 fade_step_us(const struct chip *chip)
{
	return 8 * ((chip->registers.look.fade & 0x0f) + 1) * frame_us(chip);
}

/* Return the argument that has this letter in the format, or @otherwise. */
static int argument(const guint8 *command, const char *format, char letter, int otherwise)
{
	const char *place = strchr(format, letter);

	return place ? command[1 + place - format] : otherwise;
}

static struct chip_scroll parse_scroll(const struct controller *controller, const guint8 *command)
{
	guint8 opcode = command[0];
	bool rightwards = opcode == 0x26 || opcode == 0x29 || opcode == 0x2c;
	const char *format = opcode == 0x29 || opcode == 0x2a ? controller->diagonal :
								controller->sideways;
	int first = argument(command, format, 'X', 0), last = argument(command, format, 'Y', 0);
	struct chip_scroll scroll = {
		.columns = (rightwards ? 1 : -1) * argument(command, format, 'H', 1),
		.rows = argument(command, format, 'V', 0) % com_lines(controller),
		.first_page = argument(command, format, 'P', 0) % controller->pages,
		.last_page = argument(command, format, 'Q', 0) % controller->pages,
		.last_column = controller->columns - 1,
		.frames = controller->scroll_frames[argument(command, format, 'T', 0) % 8],
	};

	if (first < last && first < scroll.last_column) {
		scroll.first_column = first;
		scroll.last_column = MIN(last, scroll.last_column);
	}
	return scroll;
}

/* A sideways scroll moves the RAM itself, which is why programs rewrite it afterwards. */
static void rotate_ram(struct chip *chip, const struct chip_scroll *scroll, gint64 steps)
{
	int width = scroll->last_column - scroll->first_column + 1;
	int shift = width + steps * scroll->columns % width;
	guint8 before[MAX_COLUMNS];

	for (int page = scroll->first_page; page <= scroll->last_page; page++) {
		memcpy(before, chip->ram[page], sizeof(before));
		for (int i = 0; i < width; i++) {
			int from = chip_segment(chip, scroll->first_column + i);
			int to = chip_segment(chip, scroll->first_column + (i + shift) % width);

			chip->ram[page][to] = before[from];
		}
	}
}

void motion_command(struct chip *chip, const guint8 *command)
{
	const struct controller *controller = chip_controller(chip);
	struct chip_look *look = &chip->registers.look;
	struct chip_scroll once;

	switch (command[0]) {
	case 0x23:
		look->fade = command[1];
		chip->fade_began_us = chip->now_us;
		break;
	case 0x26: case 0x27: case 0x29: case 0x2a:
		chip->scroll = parse_scroll(controller, command);
		look->scrolling = look->scrolling && chip->scroll.frames;
		break;
	case 0x2c: case 0x2d:
		once = parse_scroll(controller, command);
		rotate_ram(chip, &once, 1);
		chip->data_bytes++;
		break;
	case 0x2e:
		look->scrolling = false;
		look->scrolled_rows = 0;
		break;
	case 0x2f:
		if (!look->scrolling)
			chip->scrolled_at_us = chip->now_us;
		look->scrolling = chip->scroll.frames;
		break;
	case 0xa3:
		look->fixed_rows = command[1] % com_lines(controller);
		look->scrolling_rows = MIN(command[2] & 0x7f, com_lines(controller));
		break;
	}
}

void motion_advance(struct chip *chip, gint64 now_us)
{
	struct chip_look *look = &chip->registers.look;
	gint64 steps;

	chip->now_us = now_us;
	if (!look->scrolling || !look->on) {
		chip->scrolled_at_us = now_us;
		return;
	}
	steps = (now_us - chip->scrolled_at_us) / scroll_step_us(chip);
	if (steps <= 0)
		return;
	chip->scrolled_at_us += steps * scroll_step_us(chip);
	rotate_ram(chip, &chip->scroll, steps);
	if (look->scrolling_rows)
		look->scrolled_rows = (look->scrolled_rows + steps * chip->scroll.rows) %
				      look->scrolling_rows;
}

static gint64 fade_steps(const struct chip *chip)
{
	return (chip->now_us - chip->fade_began_us) / fade_step_us(chip);
}

gint64 motion_next_step(const struct chip *chip)
{
	const struct chip_look *look = &chip->registers.look;
	gint64 next = NEVER;

	if (!look->on)
		return NEVER;
	if (look->fade & FADE_ON && (look->fade & FADE_BLINKS || fade_steps(chip) < FADE_STEPS))
		next = chip->fade_began_us + (fade_steps(chip) + 1) * fade_step_us(chip);
	if (look->scrolling)
		next = MIN(next, chip->scrolled_at_us + scroll_step_us(chip));
	return next;
}

/* Return what a fade leaves of a level of brightness. */
int motion_faded(const struct chip *chip, int level)
{
	gint64 steps;

	if (!(chip->registers.look.fade & FADE_ON))
		return level;
	steps = fade_steps(chip);
	if (chip->registers.look.fade & FADE_BLINKS)
		return level * ABS(FADE_STEPS - steps % (2 * FADE_STEPS)) / FADE_STEPS;
	return level * MAX(FADE_STEPS - steps, 0) / FADE_STEPS;
}
