/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_CHIP_H
#define OLEDCTL_RUN_CHIP_H

#include "run/chip/pointer.h"

#define LONGEST_COMMAND	7

/* A set of bytes of RAM: for each column address, a bit for each page. */
struct ram_marks {
	guint8 pages[SH1106_COLUMNS];
};

/* The registers that change what is seen. It has no padding, so memcmp() compares two. */
struct chip_look {
	bool on, all_lit, inverted, reversed_scan, zoomed, scrolling, has_contrast;
	guint8 contrast, lines, start_line, offset, com_pins, fade;
	guint8 fixed_rows, scrolling_rows, scrolled_rows;
};

struct chip_scroll {
	int columns, rows;	/* a step; columns are positive towards higher addresses */
	int first_page, last_page, first_column, last_column;
	int frames;		/* a step */
};

struct chip {
	guint8 ram[RAM_PAGES][SH1106_COLUMNS];	/* by SEG pin */
	struct pointer pointer;
	struct chip_look look;
	bool remapped;

	struct chip_scroll scroll;
	guint8 clock, precharge;
	gint64 now_us, scrolled_at_us, fade_began_us;

	guint8 command[LONGEST_COMMAND];
	int command_size;
	enum { EXPECT_CONTROL, EXPECT_ONE, EXPECT_ALL } expecting;
	bool takes_data;	/* D/C# of the last control byte */
	bool has_read_dummy;
	int modify_column;	/* where read-modify-write began, or -1 */

	/* What has been written since the caller last cleared these. */
	struct ram_marks touched;
	int data_bytes;
};

void chip_init(struct chip *chip, enum chip_kind kind, const struct module *module);
void chip_write(struct chip *chip, const guint8 *bytes, size_t size, bool after_start);
guint8 chip_read(struct chip *chip);
int chip_segment(const struct chip *chip, int column);

#endif
