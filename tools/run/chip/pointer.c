// SPDX-License-Identifier: GPL-2.0-only
/* The chip's address pointer, whose use also tells which chip a program was written for. */
#include "run/chip/pointer.h"

/* An SH1106 has this many columns of RAM on either side of the glass. */
#define MARGIN		2
#define LONGEST_STROKE	(G_MAXINT / 2)

int pointer_columns(const struct pointer *pointer)
{
	return pointer->kind == SH1106 ? SH1106_COLUMNS : SSD1306_COLUMNS;
}

/* Some programs for an SH1106 send its margins too, and leave them dark. */
static void judge_whole_stroke(struct pointer *pointer)
{
	const struct stroke *stroke = &pointer->stroke;

	if (stroke->in_window || stroke->start || stroke->first_ink < 0)
		return;
	if (stroke->length == SSD1306_COLUMNS)
		pointer->meant_for = SSD1306;
	else if (stroke->length >= SSD1306_COLUMNS + MARGIN && stroke->length <= SH1106_COLUMNS &&
		 stroke->first_ink >= MARGIN && stroke->last_ink < SSD1306_COLUMNS + MARGIN)
		pointer->meant_for = SH1106;
}

static void begin_stroke(struct pointer *pointer, bool in_window)
{
	judge_whole_stroke(pointer);
	pointer->stroke = (struct stroke){ in_window, pointer->column, 0, -1, -1 };
}

void pointer_init(struct pointer *pointer, enum chip_kind kind)
{
	*pointer = (struct pointer){
		.kind = kind,
		.mode = BY_PAGE,
		.last_column = SSD1306_COLUMNS - 1,
		.last_page = RAM_PAGES - 1,
		.stroke = { .first_ink = -1, .last_ink = -1 },
	};
}

static void place_column(struct pointer *pointer, int column, bool in_window)
{
	pointer->column = pointer->kind == SH1106 ? column : column % SSD1306_COLUMNS;
	pointer->home_column = pointer->column;
	begin_stroke(pointer, in_window);
}

/* The commands of page addressing act in every mode, as u8g2 and others expect. */
void pointer_command(struct pointer *pointer, const guint8 *command)
{
	switch (command[0]) {
	case 0x00 ... 0x0f:
		place_column(pointer, (pointer->home_column & 0xf0) | command[0], false);
		return;
	case 0x10 ... 0x1f:
		place_column(pointer, (pointer->home_column & 0x0f) | (command[0] & 0x0f) << 4,
			     false);
		return;
	case 0xb0 ... 0xb7:
		pointer->page = command[0] % RAM_PAGES;
		begin_stroke(pointer, false);
		return;
	}
	if (pointer->kind == SH1106)
		return;
	if (command[0] == 0x20 && (command[1] & 3) <= BY_PAGE) {
		pointer->mode = command[1] & 3;
	} else if (command[0] == 0x21) {
		pointer->first_column = command[1] % SSD1306_COLUMNS;
		pointer->last_column = command[2] % SSD1306_COLUMNS;
		place_column(pointer, pointer->first_column, true);
	} else if (command[0] == 0x22) {
		pointer->first_page = command[1] % RAM_PAGES;
		pointer->last_page = command[2] % RAM_PAGES;
		pointer->page = pointer->first_page;
		begin_stroke(pointer, true);
	}
}

/* Return whether it has wrapped. */
static bool step(int *place, int first, int last, int count)
{
	bool wraps = *place == last;

	*place = wraps ? first : (*place + 1) % count;
	return wraps;
}

static bool step_column(struct pointer *pointer)
{
	return step(&pointer->column, pointer->first_column, pointer->last_column, SSD1306_COLUMNS);
}

static bool step_page(struct pointer *pointer)
{
	return step(&pointer->page, pointer->first_page, pointer->last_page, RAM_PAGES);
}

static void extend_stroke(struct pointer *pointer, guint8 written)
{
	struct stroke *stroke = &pointer->stroke;

	if (written) {
		stroke->last_ink = stroke->start + stroke->length;
		if (stroke->first_ink < 0)
			stroke->first_ink = stroke->last_ink;
	}
	stroke->length = MIN(stroke->length + 1, LONGEST_STROKE);

	if (stroke->in_window || (stroke->length > SH1106_COLUMNS && pointer->mode != BY_PAGE))
		pointer->meant_for = SSD1306;
	else if (stroke->start == MARGIN && stroke->length == SSD1306_COLUMNS)
		pointer->meant_for = SH1106;
	else if (stroke->length == SH1106_COLUMNS && pointer->mode == BY_PAGE)
		judge_whole_stroke(pointer);
}

/* An SH1106 does not wrap: its pointer stops beyond the last column. */
void pointer_advance(struct pointer *pointer, guint8 written)
{
	extend_stroke(pointer, written);
	if (pointer->kind == SH1106)
		pointer->column += pointer->column < SH1106_COLUMNS;
	else if (pointer->mode == BY_PAGE)
		step(&pointer->column, pointer->home_column, SSD1306_COLUMNS - 1, SSD1306_COLUMNS);
	else if (pointer->mode == HORIZONTAL && step_column(pointer))
		step_page(pointer);
	else if (pointer->mode == VERTICAL && step_page(pointer))
		step_column(pointer);
}

/* Whether the program has set a window and filled only a part of it. */
bool pointer_is_within_window(const struct pointer *pointer)
{
	return pointer->stroke.in_window && pointer->mode != BY_PAGE &&
	       (pointer->column != pointer->first_column || pointer->page != pointer->first_page);
}
