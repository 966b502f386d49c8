// SPDX-License-Identifier: GPL-2.0-only
/* The address pointer: the commands that set it, and how it moves. */

#include "private.h"

/* A command meant for another mode often works on real chips, so it does here. */
static void model_check_mode(struct model *m, bool page_mode)
{
	bool in_page_mode = m->reg.mode == MODEL_PAGE;

	if (in_page_mode != page_mode && !m->reg.aborted && !model_is(m, ON_1107))
		model_complain(m, MODEL_BAD_MODE, "command %02x %s page mode",
			       m->reg.command[0], page_mode ? "outside" : "in");
}

/* The SH1107's vertical mode moves down one column and never on to the next. */
static bool model_stays_in_column(const struct model *m)
{
	return model_is(m, ON_1107) && m->reg.mode == MODEL_VERTICAL;
}

static void model_forget_wrap(struct model *m)
{
	m->reg.wrapped = false;
	m->reg.latch_wrapped = false;
}

void model_do_column_nibble(struct model *m, const u8 *c)
{
	struct model_registers *reg = &m->reg;
	bool high = c[0] & 0x10;
	u8 kept = high ? 0x0f : 0xf0;

	model_check_mode(m, true);

	/*
	 * SSD chips have a start column beside the pointer, and do not say
	 * which of the two supplies the nibble that is not sent.
	 */
	if (model_is(m, ON_SOLOMON) && (reg->column ^ reg->start_column) & kept)
		reg->unknown |= UNKNOWN_COLUMN;
	/* It is not certain where these chips leave the column after the last one. */
	if (model_is(m, ON_1107 | ON_CHIPWEALTH) && reg->mode == MODEL_PAGE && reg->wrapped)
		reg->unknown |= UNKNOWN_COLUMN;
	reg->unknown &= high ? ~UNKNOWN_COLUMN_HIGH : ~UNKNOWN_COLUMN_LOW;

	reg->column = (reg->column & kept) | (c[0] & 0x0f) << (high ? 4 : 0);
	reg->start_column = reg->column;
	if (!model_stays_in_column(m))
		model_forget_wrap(m);
}

void model_do_page(struct model *m, const u8 *c)
{
	model_check_mode(m, true);
	m->reg.page = c[0] - 0xb0;
	m->reg.start_page = m->reg.page;
	m->reg.unknown &= ~UNKNOWN_PAGE;
	if (model_stays_in_column(m))
		model_forget_wrap(m);
}

static void model_set_mode(struct model *m, enum model_mode mode)
{
	m->reg.mode = mode;
	m->reg.unknown = UNKNOWN_COLUMN | UNKNOWN_PAGE;
	model_forget_wrap(m);
}

void model_do_mode(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] <= MODEL_PAGE);
	model_set_mode(m, min(c[1] & 3, (int)MODEL_PAGE));
}

void model_do_sh1107_mode(struct model *m, const u8 *c)
{
	model_set_mode(m, c[0] & 1 ? MODEL_VERTICAL : MODEL_PAGE);
}

/* The drivers that send 00 go on to use page commands, so it is taken for page mode too. */
void model_do_ssd1312_mode(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] == 0x00 || c[1] == 0x02);
	model_set_mode(m, MODEL_PAGE);
}

void model_do_column_window(struct model *m, const u8 *c)
{
	struct model_registers *reg = &m->reg;

	model_check_mode(m, false);
	model_check_args(m, c[1] <= c[2] && c[2] < m->chip->columns);
	reg->first_column = c[1] % m->chip->columns;
	reg->last_column = c[2] % m->chip->columns;
	reg->column = reg->first_column;
	reg->unknown &= ~UNKNOWN_COLUMN;
	model_forget_wrap(m);
}

void model_do_page_window(struct model *m, const u8 *c)
{
	struct model_registers *reg = &m->reg;

	model_check_mode(m, false);
	model_check_args(m, c[1] <= c[2] && c[2] < m->chip->pages);
	reg->first_page = c[1] % m->chip->pages;
	reg->last_page = c[2] % m->chip->pages;
	reg->page = reg->first_page;
	reg->unknown &= ~UNKNOWN_PAGE;
}

void model_do_modify(struct model *m, const u8 *c)
{
	struct model_registers *reg = &m->reg;
	bool begin = c[0] == 0xe0;

	if (begin) {
		reg->saved_column = reg->column;
		reg->saved_page = reg->page;
	} else if (reg->modifying) {
		if (model_stays_in_column(m))
			reg->page = reg->saved_page;
		else
			reg->column = reg->saved_column;
		model_forget_wrap(m);
	}
	reg->modifying = begin;
}

/* Returns true when the counter went back to @first. */
static bool model_increment(u8 *counter, u8 first, u8 last, unsigned int limit)
{
	if (*counter == last) {
		*counter = first;
		return true;
	}
	*counter = (*counter + 1) % limit;
	return false;
}

void model_step_pointer(struct model *m)
{
	struct model_registers *reg = &m->reg;
	unsigned int columns = m->chip->columns, pages = m->chip->pages;
	u8 restart = model_is(m, ON_LIKE_1106) ? columns - 1 : reg->start_column;

	switch (reg->mode) {
	case MODEL_HORIZONTAL:
		if (model_increment(&reg->column, reg->first_column, reg->last_column, columns))
			model_increment(&reg->page, reg->first_page, reg->last_page, pages);
		break;
	case MODEL_VERTICAL:
		if (!model_increment(&reg->page, reg->first_page, reg->last_page, pages))
			break;
		if (model_stays_in_column(m))
			reg->wrapped = true;
		else
			model_increment(&reg->column, reg->first_column, reg->last_column, columns);
		break;
	case MODEL_PAGE:
		if (model_increment(&reg->column, restart, columns - 1, columns))
			reg->wrapped = true;
		break;
	}
}

void model_check_access(struct model *m)
{
	struct model_registers *reg = &m->reg;

	if (reg->received)
		model_complain(m, MODEL_BAD_ARGUMENT, "data while command %02x awaits arguments",
			       reg->command[0]);
	if (reg->scroll.running)
		model_complain(m, MODEL_BAD_SCROLL, "RAM access while scrolling");
	if (m->now < m->shift_done)
		model_complain(m, MODEL_BAD_SCROLL, "RAM access within two frames of a shift");
	if (reg->unknown)
		model_complain(m, MODEL_BAD_POINTER, "RAM access while the %s is unspecified",
			       reg->unknown & UNKNOWN_COLUMN ? "column" : "page");
	reg->unknown = 0;

	if (reg->column >= m->chip->columns) {
		model_complain(m, MODEL_BAD_POINTER, "RAM access at column %u", reg->column);
		reg->column %= m->chip->columns;
	}
	if (reg->start_column >= m->chip->columns)
		reg->start_column %= m->chip->columns;
}

/* Whether the next @len bytes rely on a wrap that the datasheet does not promise. */
bool model_would_wrap(const struct model *m, size_t len)
{
	const struct model_registers *reg = &m->reg;

	/* The datasheet has it return to "the start", which is clear only if that was page 0. */
	if (model_stays_in_column(m))
		return reg->start_page && (reg->wrapped || reg->page + len > m->chip->pages);
	return reg->mode == MODEL_PAGE && (reg->wrapped || reg->column + len > m->chip->columns);
}

/* How many bytes go to neighbouring columns of one page. */
size_t model_run_length(const struct model *m, size_t len)
{
	const struct model_registers *reg = &m->reg;
	unsigned int last = m->chip->columns - 1;

	if (reg->mode == MODEL_VERTICAL)
		return 1;
	if (reg->mode == MODEL_HORIZONTAL && reg->column <= reg->last_column)
		last = reg->last_column;
	return min_t(size_t, len, last - reg->column + 1);
}
