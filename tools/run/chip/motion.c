// SPDX-License-Identifier: GPL-2.0-only
/* What an SSD1306 does by itself as time passes: scrolling, fading and blinking. */
#include "run/chip/motion.h"

#define FADE_ON		0x20
#define FADE_BLINKS	0x10
#define FADE_STEPS	16

/* The oscillator runs at 270 kHz, 370 kHz and 540 kHz for the settings 0, 8 and 15. */
static gint64 frame_us(const struct chip *chip)
{
	int setting = chip->clock >> 4, divider = (chip->clock & 0x0f) + 1;
	int khz = 370 + (setting < 8 ? (setting - 8) * 100 / 8 : (setting - 8) * 170 / 7);
	int clocks_a_line = 50 + (chip->precharge >> 4) + (chip->precharge & 0x0f);

	return 1000 * divider * clocks_a_line * chip->look.lines / khz;
}

static gint64 scroll_step_us(const struct chip *chip)
{
	return chip->scroll.frames * frame_us(chip);
}

static gint64 fade_step_us(const struct chip *chip)
{
	return 8 * ((chip->look.fade & 0x0f) + 1) * frame_us(chip);
}

/* Later chips have a range of columns where the first has the bytes 00 and FF. */
static struct chip_scroll parse_scroll(const guint8 *command)
{
	static const int frames[] = { 5, 64, 128, 256, 3, 4, 25, 2 };
	guint8 opcode = command[0];
	struct chip_scroll scroll = {
		.columns = opcode == 0x26 || opcode == 0x29 || opcode == 0x2c ? 1 : -1,
		.first_page = command[2] % RAM_PAGES,
		.last_page = command[4] % RAM_PAGES,
		.last_column = SSD1306_COLUMNS - 1,
		.frames = frames[command[3] % G_N_ELEMENTS(frames)],
	};

	if (opcode == 0x29 || opcode == 0x2a) {
		scroll.rows = command[5] % RAM_ROWS;
	} else if (command[5] < command[6] && command[5] < scroll.last_column) {
		scroll.first_column = command[5];
		scroll.last_column = MIN(command[6], scroll.last_column);
	}
	return scroll;
}

/* A sideways scroll moves the RAM itself, which is why programs rewrite it afterwards. */
static void rotate_ram(struct chip *chip, const struct chip_scroll *scroll, gint64 steps)
{
	int width = scroll->last_column - scroll->first_column + 1;
	int shift = width + steps * scroll->columns % width;
	guint8 before[SH1106_COLUMNS];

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
	struct chip_look *look = &chip->look;
	struct chip_scroll once;

	switch (command[0]) {
	case 0x23:
		look->fade = command[1];
		chip->fade_began_us = chip->now_us;
		break;
	case 0x26: case 0x27: case 0x29: case 0x2a:
		chip->scroll = parse_scroll(command);
		break;
	case 0x2c: case 0x2d:
		once = parse_scroll(command);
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
		look->fixed_rows = command[1] % RAM_ROWS;
		look->scrolling_rows = MIN(command[2] & 0x7f, RAM_ROWS);
		break;
	case 0xd5:
		chip->clock = command[1];
		break;
	case 0xd9:
		chip->precharge = command[1];
		break;
	}
}

void motion_advance(struct chip *chip, gint64 now_us)
{
	struct chip_look *look = &chip->look;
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
	const struct chip_look *look = &chip->look;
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

	if (!(chip->look.fade & FADE_ON))
		return level;
	steps = fade_steps(chip);
	if (chip->look.fade & FADE_BLINKS)
		return level * ABS(FADE_STEPS - steps % (2 * FADE_STEPS)) / FADE_STEPS;
	return level * MAX(FADE_STEPS - steps, 0) / FADE_STEPS;
}
