// SPDX-License-Identifier: GPL-2.0-only
/* Writing and reading display RAM, and reading the status. */

#include <linux/bitrev.h>

#include "private.h"

#define STATUS_DISPLAY_OFF BIT(6)

/* A1 turns the SH1107's RAM over from top to bottom: its pages, and the bits in each. */
static bool model_rows_are_reversed(const struct model *m)
{
	return m->reg.segment_remap && m->chip->com_is_column;
}

static int model_addressed_page(const struct model *m)
{
	if (model_rows_are_reversed(m))
		return m->chip->pages - 1 - m->reg.page;
	return model_stored_page(m, m->reg.page);
}

/* Stores @run bytes along the page from the pointer, which it does not move. */
static void model_store(struct model *m, const u8 *bytes, size_t run)
{
	unsigned int segment = model_segment(m, m->reg.column);
	int page = model_addressed_page(m);
	size_t i;

	if (page == NO_PAGE)
		return;

	if (model_rows_are_reversed(m)) {
		for (i = 0; i < run; i++)
			m->ram[page][segment + i] = bitrev8(bytes[i]);
	} else if (m->reg.segment_remap) {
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
	int page = model_addressed_page(m);
	u8 byte = page == NO_PAGE ? 0 : m->ram[page][model_segment(m, m->reg.column)];

	return model_rows_are_reversed(m) ? bitrev8(byte) : byte;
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
		model_complain(m, MODEL_BAD_WRAP, "RAM write wraps, from page %u, column %u",
			       reg->page, reg->column);

	while (len) {
		size_t run = model_run_length(m, len);

		model_store(m, bytes, run);
		reg->column += run - 1;
		model_step_pointer(m);
		bytes += run;
		len -= run;
	}
	if (m->showing_noise)
		model_update_lit(m);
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
		model_complain(m, MODEL_BAD_WRAP, "RAM read wraps, at page %u, column %u",
			       reg->page, reg->column);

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
