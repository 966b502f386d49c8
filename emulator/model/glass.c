// SPDX-License-Identifier: GPL-2.0-only
/* From RAM and registers to what the glass shows. */

#include "private.h"

#define ROW_DARK (-1)

static unsigned int model_pad_of_line(u8 com_pins, unsigned int line)
{
	unsigned int pad = com_pins & COM_PINS_ALTERNATE ? line / 2 + 32 * (line % 2) : line;

	return com_pins & COM_PINS_SWAP ? pad ^ 32 : pad;
}

static unsigned int model_line_of_pad(u8 com_pins, unsigned int pad)
{
	if (com_pins & COM_PINS_SWAP)
		pad ^= 32;
	return com_pins & COM_PINS_ALTERNATE ? pad % 32 * 2 + pad / 32 : pad;
}

/* The RAM row that row @y of the glass shows, or ROW_DARK. */
static int model_ram_row(const struct model *m, unsigned int y)
{
	const struct model_module *module = &m->module;
	const struct model_registers *reg = &m->reg;
	const struct model_scroll *scroll = &reg->scroll;
	unsigned int wired = (module->height - 1 - y + module->com_offset) % MODEL_ROWS;
	unsigned int pad = model_pad_of_line(module->com_pins, wired);
	unsigned int line = model_line_of_pad(reg->com_pins, pad);
	unsigned int k = reg->com_reversed ? MODEL_ROWS + reg->multiplex - line : line;
	int page;

	k = (k + reg->offset) % MODEL_ROWS;
	if (k > reg->multiplex)
		return ROW_DARK;
	if (reg->zoom)
		k /= 2;
	if (k >= scroll->fixed_rows && k - scroll->fixed_rows < scroll->moving_rows)
		k = scroll->fixed_rows +
		    (k - scroll->fixed_rows + scroll->row_offset) % scroll->moving_rows;
	k = (k + reg->start_line) % MODEL_ROWS;
	page = model_stored_page(m, k / 8);
	return page == NO_PAGE ? ROW_DARK : 8 * page + k % 8;
}

static unsigned int model_wired_segment(const struct model *m, unsigned int x)
{
	return m->chip->columns - 1 - m->module.first_column - x;
}

void model_glass(const struct model *m, u64 columns[MODEL_MAX_COLUMNS])
{
	unsigned int x, y, width = m->module.width, leftmost = model_wired_segment(m, 0);
	bool all_on = m->reg.all_on, inverse = m->reg.inverse;

	memset(columns, 0, MODEL_MAX_COLUMNS * sizeof(*columns));
	if (!m->lit || !model_fade_level(m))
		return;

	for (y = 0; y < m->module.height; y++) {
		int row = model_ram_row(m, y);

		if (row == ROW_DARK)
			continue;
		for (x = 0; x < width; x++)
			if (all_on || (m->ram[row / 8][leftmost - x] >> row % 8 & 1) != inverse)
				columns[x] |= BIT_ULL(y);
	}
}

static bool model_noise_is_visible(const struct model *m)
{
	unsigned int width = m->module.width, rightmost = model_wired_segment(m, width - 1);
	unsigned int page, y, noisy = 0;

	for (page = 0; page < MODEL_PAGES; page++)
		if (memchr_inv(&m->noise[page][rightmost], 0, width))
			noisy |= BIT(page);

	for (y = 0; noisy && y < m->module.height; y++) {
		int row = model_ram_row(m, y);

		if (row != ROW_DARK && noisy & BIT(row / 8))
			return true;
	}
	return false;
}

/* Called after anything that may light the glass, darken it or uncover RAM. */
void model_update_lit(struct model *m)
{
	bool has_current = !m->module.no_iref_resistor || m->reg.iref & BIT(4);
	bool has_voltage = !m->module.black_at_db00 || m->reg.vcomh;
	bool lit = m->reg.on && has_current && has_voltage && model_glass_has_power(m);
	bool noise = lit && !m->reg.all_on && model_noise_is_visible(m);

	if (noise && !m->showing_noise) {
		m->lit_noise = true;
		model_complain(m, MODEL_BAD_NOISE, "the glass shows RAM that was never written");
	}
	m->showing_noise = noise;
	m->blackouts += m->lit && !lit;
	m->lit = lit;
}
