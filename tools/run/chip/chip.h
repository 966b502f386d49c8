/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_CHIP_H
#define OLEDCTL_RUN_CHIP_H

#include "run/chip/module.h"
#include "run/chip/pointer.h"

#define LONGEST_COMMAND	8

/* A set of bytes of RAM: for each column address, a bit for each page. */
union ram_marks {
	guint16 pages[MAX_COLUMNS];
	guint64 words[MAX_COLUMNS / 4];
};

/* The registers that change what is seen. It has no padding, so memcmp() compares two. */
struct chip_look {
	bool on, all_lit, inverted, zoomed, scrolling, has_contrast;
	struct scan scan;
	guint8 contrast, start_line, fade;
	guint8 fixed_rows, scrolling_rows, scrolled_rows;
};

struct chip_registers {
	struct chip_look look;
	struct pointer pointer;
	bool remapped, locked;
	guint8 clock, precharge;
	/* It has been sent a command that it lacks and an SSD1306 or SH1106 has; the reverse. */
	bool had_foreign_command, had_own_command;
};

struct chip_scroll {
	int columns, rows;	/* a step; columns are positive towards higher addresses */
	int first_page, last_page, first_column, last_column;
	int frames;		/* a step */
};

/* It holds no addresses, so it can be copied and stored. */
struct chip {
	struct module module;
	guint8 ram[MAX_PAGES][MAX_COLUMNS];	/* in the order of the SEG pins */
	struct chip_registers registers;

	/* Until this program sets the chip up: what its commands make of the reset values. */
	enum { NOT_SET_UP, SET_UP_EARLIER, SET_UP } set_up;
	struct chip_registers from_reset;

	struct chip_scroll scroll;
	gint64 now_us, scrolled_at_us, fade_began_us;

	guint8 command[LONGEST_COMMAND];
	int command_size;
	bool has_read_dummy;
	bool modifying;		/* in read-modify-write, which began at these: */
	int modify_column, modify_page;

	/* What has been written since the caller last cleared these. */
	union ram_marks touched;
	int data_bytes;
};

void chip_init(struct chip *chip, const struct module *module);
void chip_fit(struct chip *chip, const struct module *module);
void chip_reset(struct chip *chip);
void chip_await_program(struct chip *chip);
void chip_write(struct chip *chip, const guint8 *bytes, size_t size);
guint8 chip_read(struct chip *chip, bool is_data);

static inline const struct controller *chip_controller(const struct chip *chip)
{
	return &controllers[chip->module.controller];
}

/* The SEG pin of a column address, or on an SH1107 of a row. */
static inline int chip_segment(const struct chip *chip, int address)
{
	return chip->registers.remapped ? chip_controller(chip)->columns - 1 - address : address;
}

#endif
