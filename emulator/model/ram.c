// SPDX-License-Identifier: GPL-2.0-only
/* Display RAM and its address pointer. */

#include "private.h"

/* A command meant for another mode often works on real chips, so it does here. */
static void model_check_mode(struct model *m, bool page_mode)
{
	bool in_page_mode = m->reg.mode == MODEL_PAGE;

	if (in_page_mode != page_mode && !m->reg.aborted)
		model_complain(m, MODEL_BAD_MODE, "command %02x %s page mode",
			       m->reg.command[0], page_mode ? "outside" : "in");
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
	if (model_is(m, ON_SSD) && (reg->column ^ reg->start_column) & kept)
		reg->unknown |= UNKNOWN_COLUMN;
	reg->unknown &= high ? ~UNKNOWN_COLUMN_HIGH : ~UNKNOWN_COLUMN_LOW;

	reg->column = (reg->column & kept) | (c[0] & 0x0f) << (high ? 4 : 0);
	reg->start_column = reg->column;
	reg->wrapped = false;
}

void model_do_page(struct model *m, const u8 *c)
{
	model_check_mode(m, true);
	m->reg.page = c[0] % MODEL_PAGES;
	m->reg.unknown &= ~UNKNOWN_PAGE;
}

void model_do_mode(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] <= MODEL_PAGE);
	m->reg.mode = min(c[1] & 3, (int)MODEL_PAGE);
	m->reg.unknown = UNKNOWN_COLUMN | UNKNOWN_PAGE;
	m->reg.wrapped = false;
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
	reg->wrapped = false;
}

void model_do_page_window(struct model *m, const u8 *c)
{
	struct model_registers *reg = &m->reg;

	model_check_mode(m, false);
	model_check_args(m, c[1] <= c[2] && c[2] < MODEL_PAGES);
	reg->first_page = c[1] % MODEL_PAGES;
	reg->last_page = c[2] % MODEL_PAGES;
	reg->page = reg->first_page;
	reg->unknown &= ~UNKNOWN_PAGE;
}

void model_do_modify(struct model *m, const u8 *c)
{
	struct model_registers *reg = &m->reg;
	bool begin = c[0] == 0xe0;

	if (begin) {
		reg->saved_column = reg->column;
	} else if (reg->modifying) {
		reg->column = reg->saved_column;
		reg->wrapped = false;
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

static void model_step_pointer(struct model *m)
{
	struct model_registers *reg = &m->reg;
	unsigned int columns = m->chip->columns;
	u8 restart = model_is(m, ON_1106) ? columns - 1 : reg->start_column;

	switch (reg->mode) {
	case MODEL_HORIZONTAL:
		if (model_increment(&reg->column, reg->first_column, reg->last_column, columns))
			model_increment(&reg->page, reg->first_page, reg->last_page, MODEL_PAGES);
		break;
	case MODEL_VERTICAL:
		if (model_increment(&reg->page, reg->first_page, reg->last_page, MODEL_PAGES))
			model_increment(&reg->column, reg->first_column, reg->last_column, columns);
		break;
	case MODEL_PAGE:
		if (model_increment(&reg->column, restart, columns - 1, columns))
			reg->wrapped = true;
		break;
	}
}

static void model_check_access(struct model *m, size_t len)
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
	if (reg->mode == MODEL_PAGE && (reg->wrapped || reg->column + len > m->chip->columns))
		model_complain(m, MODEL_BAD_WRAP, "RAM access past the end of page %u", reg->page);
}

/* How many bytes go to neighbouring columns of one page. */
static size_t model_run_length(const struct model *m, size_t len)
{
	const struct model_registers *reg = &m->reg;
	unsigned int last = m->chip->columns - 1;

	if (reg->mode == MODEL_VERTICAL)
		return 1;
	if (reg->mode == MODEL_HORIZONTAL && reg->column <= reg->last_column)
		last = reg->last_column;
	return min_t(size_t, len, last - reg->column + 1);
}

void model_data(struct model *m, const u8 *bytes, size_t len)
{
	struct model_registers *reg = &m->reg;

	if (!len || !model_accepts_bytes(m, len))
		return;
	if (m->observe)
		m->observe(m, true, bytes, len);
	if (reg->locked)
		return;

	model_check_access(m, len);
	while (len) {
		size_t i, run = model_run_length(m, len);
		unsigned int segment = model_segment(m, reg->column);
		u8 *ram = m->ram[reg->page];

		if (reg->segment_remap) {
			for (i = 0; i < run; i++)
				ram[segment - i] = bytes[i];
			segment -= run - 1;
		} else {
			memcpy(ram + segment, bytes, run);
		}
		memset(&m->noise[reg->page][segment], 0, run);

		reg->column += run - 1;
		model_step_pointer(m);
		bytes += run;
		len -= run;
	}
}

/* RAM is read through a latch, so the first byte after addressing is stale. */
u8 model_read(struct model *m, bool data)
{
	struct model_registers *reg = &m->reg;
	u8 byte = reg->read_latch;

	if (!model_accepts_bytes(m, 1))
		return 0xff;
	if (!data)
		return reg->on ? 0 : BIT(6);

	model_check_access(m, 1);
	reg->read_latch = m->ram[reg->page][model_segment(m, reg->column)];
	if (!reg->modifying)
		model_step_pointer(m);
	return byte;
}
