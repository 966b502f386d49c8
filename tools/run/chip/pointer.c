// SPDX-License-Identifier: GPL-2.0-only
/* The chip's address pointer, whose use also tells which chip a program was written for. */
#include "run/chip/pointer.h"

/* An SH1106 has this many columns of RAM on either side of the glass. */
#define MARGIN		2
#define LONGEST_BURST	(G_MAXINT / 2)

/* Some programs for an SH1106 send its margins too, and leave them dark. */
static void judge_whole_burst(struct pointer *pointer)
{
	const struct burst *burst = &pointer->burst;

	if (burst->in_window || burst->start || burst->first_lit < 0)
		return;
	if (burst->length == MAX_SIDE)
		pointer->meant_for = SSD1306;
	else if (burst->length >= MAX_SIDE + MARGIN && burst->length <= MAX_COLUMNS &&
		 burst->first_lit >= MARGIN && burst->last_lit < MAX_SIDE + MARGIN)
		pointer->meant_for = SH1106;
}

static void begin_burst(struct pointer *pointer, bool in_window)
{
	judge_whole_burst(pointer);
	pointer->burst = (struct burst){ in_window, pointer->column, 0, -1, -1 };
}

void pointer_init(struct pointer *pointer, const struct controller *controller)
{
	*pointer = (struct pointer){
		.mode = BY_PAGE,
		.last_column = controller->columns - 1,
		.last_page = controller->pages - 1,
		.burst = { .first_lit = -1, .last_lit = -1 },
		.meant_for = ANY_CONTROLLER,
	};
}

static void place_column(struct pointer *pointer, int column, bool in_window)
{
	pointer->column = column;
	pointer->home_column = column;
	begin_burst(pointer, in_window);
}

/* With 132 columns the address may lie beyond them, as it does between two nibbles. */
static void place_nibble(struct pointer *pointer, const struct controller *controller,
			 guint8 opcode)
{
	int column = is_solomon(controller) ? pointer->home_column : pointer->column;

	column = opcode & 0x10 ? (column & 0x0f) | (opcode & 0x0f) << 4 : (column & 0xf0) | opcode;
	place_column(pointer, controller->columns == MAX_COLUMNS ? column :
			      column % controller->columns, false);
}

static void window_command(struct pointer *pointer, const struct controller *controller,
			   const guint8 *command)
{
	if (command[0] == 0x20 && (command[1] & 3) <= BY_PAGE) {
		pointer->mode = command[1] & 3;
	} else if (command[0] == 0x21) {
		pointer->first_column = command[1] % controller->columns;
		pointer->last_column = command[2] % controller->columns;
		place_column(pointer, pointer->first_column, true);
	} else if (command[0] == 0x22) {
		pointer->first_page = command[1] % controller->pages;
		pointer->last_page = command[2] % controller->pages;
		pointer->page = pointer->first_page;
		begin_burst(pointer, true);
	}
}

/* The commands of page addressing act in every mode, as u8g2 and others expect. */
void pointer_command(struct pointer *pointer, const struct controller *controller,
		     const guint8 *command)
{
	guint8 opcode = command[0];

	if (opcode < 0x20) {
		place_nibble(pointer, controller, opcode);
	} else if (opcode >= 0xb0 && opcode < 0xb0 + controller->pages) {
		pointer->page = opcode - 0xb0;
		begin_burst(pointer, false);
	} else if (is_solomon(controller)) {
		window_command(pointer, controller, command);
	} else if (scans_columns(controller) && (opcode | 1) == 0x21) {
		pointer->mode = opcode & 1 ? VERTICAL : BY_PAGE;
	}
}

/* Return whether it has wrapped. */
static bool step(int *place, int first, int last, int count)
{
	bool wraps = *place == last;

	*place = wraps ? first : (*place + 1) % count;
	return wraps;
}

static bool step_column(struct pointer *pointer, const struct controller *controller)
{
	return step(&pointer->column, pointer->first_column, pointer->last_column,
		    controller->columns);
}

static bool step_page(struct pointer *pointer, const struct controller *controller)
{
	return step(&pointer->page, pointer->first_page, pointer->last_page, controller->pages);
}

static void extend_burst(struct pointer *pointer, guint8 written)
{
	struct burst *burst = &pointer->burst;

	if (written) {
		burst->last_lit = burst->start + burst->length;
		if (burst->first_lit < 0)
			burst->first_lit = burst->last_lit;
	}
	burst->length = MIN(burst->length + 1, LONGEST_BURST);

	if (burst->in_window || (burst->length > MAX_COLUMNS && pointer->mode != BY_PAGE))
		pointer->meant_for = SSD1306;
	else if (burst->start == MARGIN && burst->length == MAX_SIDE)
		pointer->meant_for = SH1106;
	else if (burst->length == MAX_COLUMNS && pointer->mode == BY_PAGE)
		judge_whole_burst(pointer);
}

/* An SH1106 stops at its last column, and an SH1107's vertical mode stays in one. */
void pointer_advance(struct pointer *pointer, const struct controller *controller, guint8 written)
{
	int last = controller->columns - 1;

	extend_burst(pointer, written);
	if (controller->family == SH1106)
		pointer->column += pointer->column < last;
	else if (pointer->mode == BY_PAGE)
		step(&pointer->column, pointer->home_column, last, controller->columns);
	else if (pointer->mode == HORIZONTAL && step_column(pointer, controller))
		step_page(pointer, controller);
	else if (pointer->mode == VERTICAL && step_page(pointer, controller) &&
		 is_solomon(controller))
		step_column(pointer, controller);
}

/* Whether the program has set a window and filled only a part of it. */
bool pointer_is_within_window(const struct pointer *pointer)
{
	return pointer->burst.in_window && pointer->mode != BY_PAGE &&
	       (pointer->column != pointer->first_column || pointer->page != pointer->first_page);
}
