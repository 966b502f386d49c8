// SPDX-License-Identifier: GPL-2.0-only
/* From RAM and registers to what the glass shows. */

#include "private.h"

#define LINE_DARK (-1)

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

/* The COM line that drives the glass's row @i, or its column @i if com_along_x. */
static unsigned int model_wired_com_line(const struct model *m, unsigned int i)
{
	const struct model_module *module = &m->module;
	unsigned int line = module->com_ascends ? i : model_wired_com_lines(module) - 1 - i;

	line = (line + module->com_offset) % m->chip->com_lines;
	if (module->com_pins == m->reg.com_pins)
		return line;
	return model_line_of_pad(m->reg.com_pins, model_pad_of_line(module->com_pins, line));
}

/* The SEG pin that drives the glass's column @i, or its row @i if com_along_x. */
static unsigned int model_wired_segment(const struct model *m, unsigned int i)
{
	i += m->module.first_column;
	return m->module.seg_ascends ? i : m->chip->columns - 1 - i;
}

/* The RAM row that COM line @line shows, or its RAM column on the SH1107, or LINE_DARK. */
static int model_ram_line(const struct model *m, unsigned int line)
{
	const struct model_registers *reg = &m->reg;
	const struct model_scroll *scroll = &reg->scroll;
	unsigned int lines = m->chip->com_lines;
	unsigned int k = reg->com_reversed ? lines + reg->multiplex - line : line;
	int page;

	k = (k + reg->offset) % lines;
	if (k > reg->multiplex)
		return LINE_DARK;
	if (reg->zoom)
		k /= 2;
	if (k >= scroll->fixed_rows && k - scroll->fixed_rows < scroll->moving_rows)
		k = scroll->fixed_rows +
		    (k - scroll->fixed_rows + scroll->row_offset) % scroll->moving_rows;
	k = (k + reg->start_line) % lines;
	if (m->chip->com_is_column)
		return k;

	page = model_stored_page(m, k / 8);
	return page == NO_PAGE ? LINE_DARK : 8 * page + k % 8;
}

static bool model_ram_bit(const struct model *m, unsigned int ram_line, unsigned int segment)
{
	if (m->chip->com_is_column)
		return m->ram[segment / 8][ram_line] >> segment % 8 & 1;
	return m->ram[ram_line / 8][segment] >> ram_line % 8 & 1;
}

void model_glass(const struct model *m, struct model_picture *picture)
{
	unsigned int com, seg, segments = model_wired_segments(&m->module);
	bool all_on = m->reg.all_on, inverse = m->reg.inverse, turned = m->module.com_along_x;

	memset(picture, 0, sizeof(*picture));
	if (!m->lit || !model_fade_level(m))
		return;

	for (com = 0; com < model_wired_com_lines(&m->module); com++) {
		int line = model_ram_line(m, model_wired_com_line(m, com));

		for (seg = 0; line != LINE_DARK && seg < segments; seg++) {
			unsigned int x = turned ? com : seg, y = turned ? seg : com;
			bool set = model_ram_bit(m, line, model_wired_segment(m, seg));

			if (all_on || set != inverse)
				picture->column[x][y / 64] |= BIT_ULL(y % 64);
		}
	}
}

static bool model_line_has_noise(const struct model *m, unsigned int ram_line)
{
	unsigned int page, count = model_wired_segments(&m->module);
	unsigned int first = min(model_wired_segment(m, 0), model_wired_segment(m, count - 1));

	if (!m->chip->com_is_column)
		return memchr_inv(&m->noise[ram_line / 8][first], 0, count);

	for (page = first / 8; page <= (first + count - 1) / 8; page++)
		if (m->noise[page][ram_line])
			return true;
	return false;
}

static bool model_noise_is_visible(const struct model *m)
{
	unsigned int com;

	for (com = 0; com < model_wired_com_lines(&m->module); com++) {
		int line = model_ram_line(m, model_wired_com_line(m, com));

		if (line != LINE_DARK && model_line_has_noise(m, line))
			return true;
	}
	return false;
}

static bool model_iref_is_internal(const struct model *m)
{
	return m->reg.iref & (model_is(m, ON_CHIPWEALTH) ? BIT(2) : BIT(4));
}

/* Called after anything that may light the glass, darken it or uncover RAM. */
void model_update_lit(struct model *m)
{
	bool has_current = !m->module.no_iref_resistor || model_iref_is_internal(m);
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
