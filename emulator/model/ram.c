// SPDX-License-Identifier: GPL-2.0-only
/* Display RAM and its address pointer. */

#include "private.h"

#define STATUS_DISPLAY_OFF BIT(6)

/* A command meant for another mode often works on real chips, so it does here. */
static void model_check_mode(struct model *m, bool page_mode)
{
	bool in_page_mode = m->reg.mode == MODEL_PAGE;

	if (in_page_mode != page_mode && !m->reg.aborted)
		model_complain(m, MODEL_BAD_MODE, "command %02x %s page mode",
			       m->reg.command[0], page_mode ? "outside" : "in");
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
	if (model_is(m, ON_SSD) && (reg->column ^ reg->start_column) & kept)
		reg->unknown |= UNKNOWN_COLUMN;
	reg->unknown &= high ? ~UNKNOWN_COLUMN_HIGH : ~UNKNOWN_COLUMN_LOW;

	reg->column = (reg->column & kept) | (c[0] & 0x0f) << (high ? 4 : 0);
	reg->start_column = reg->column;
	model_forget_wrap(m);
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
	model_forget_wrap(m);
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

static void model_check_access(struct model *m)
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
static bool model_would_wrap(const struct model *m, size_t len)
{
	const struct model_registers *reg = &m->reg;

	return reg->mode == MODEL_PAGE && (reg->wrapped || reg->column + len > m->chip->columns);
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

/* Stores @run bytes along the page from the pointer, which it does not move. */
static void model_store(struct model *m, const u8 *bytes, size_t run)
{
	unsigned int segment = model_segment(m, m->reg.column);
	int page = model_stored_page(m, m->reg.page);
	size_t i;

	if (page == NO_PAGE)
		return;

	if (m->reg.segment_remap) {
		for (i = 0; i < run; i++)
			m->ram[page][segment - i] = bytes[i];
		segment -= run - 1;
	} else {
		memcpy(&m->ram[page][segment], bytes, run);
	}
	memset(&m->noise[page][segment], 0, run);
}

static u8 model_load(const struct model *m)
{
	int page = model_stored_page(m, m->reg.page);

	return page == NO_PAGE ? 0 : m->ram[page][model_segment(m, m->reg.column)];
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

	model_check_access(m);
	if (model_would_wrap(m, len))
		model_complain(m, MODEL_BAD_WRAP, "RAM write past the end of page %u", reg->page);

	while (len) {
		size_t run = model_run_length(m, len);

		model_store(m, bytes, run);
		reg->column += run - 1;
		model_step_pointer(m);
		bytes += run;
		len -= run;
	}
}

static u8 model_read_status(struct model *m)
{
	struct model_registers *reg = &m->reg;

	if (reg->received && !reg->aborted)
		model_complain(m, MODEL_BAD_BUS, "status read while command %02x awaits arguments",
			       reg->command[0]);
	if (m->module.status_moves_pointer)
		model_step_pointer(m);
	return (reg->on ? 0 : STATUS_DISPLAY_OFF) | m->status_low;
}

/* RAM is read through a latch, so the first byte after addressing is stale. */
static u8 model_read_ram(struct model *m)
{
	struct model_registers *reg = &m->reg;
	u8 byte = reg->read_latch;

	model_check_access(m);
	if (reg->latch_wrapped)
		model_complain(m, MODEL_BAD_WRAP, "RAM read past the end of page %u", reg->page);

	reg->latch_wrapped = model_would_wrap(m, 1);
	reg->read_latch = model_load(m);
	if (!reg->modifying)
		model_step_pointer(m);
	return byte;
}

u8 model_read(struct model *m, bool data)
{
	if (!model_accepts_bytes(m, 1))
		return 0xff;
	return data ? model_read_ram(m) : model_read_status(m);
}
