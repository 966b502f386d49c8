// SPDX-License-Identifier: GPL-2.0-only
/* All that moves with time: frames, scrolling, fading and blinking. */

#include <linux/math64.h>

#include "private.h"

#define FADE_ENABLED	BIT(5)
#define FADE_BLINKS	BIT(4)

static u32 model_fosc_hz(const struct model *m)
{
	int steps = (m->reg.clock >> 4) - (m->chip->reset_clock >> 4);
	int khz = m->chip->fosc_khz;

	if (!model_is(m, ON_SOLOMON))
		return khz * (1000 + 50 * steps);

	/* Only the SSD1306's curve is known: 270, 370 and 540 kHz at 0, 8 and 15. Scale it. */
	return khz * 1000 + khz * 1000 / 370 * (steps < 0 ? 100 * steps / 8 : 170 * steps / 7);
}

u32 model_frame_ns(const struct model *m)
{
	const struct model_registers *reg = &m->reg;
	u32 phases = (reg->precharge >> 4) + (reg->precharge & 0x0f);
	u32 clocks;

	/* The SSD1315's phases are in units of two clocks, yet D9 22 gives four in all. */
	if (model_is(m, ON_1315))
		phases = 2 * max(phases, 2U) - 4;
	clocks = ((reg->clock & 0x0f) + 1) * (phases + m->chip->row_clocks) * (reg->multiplex + 1);
	return div_u64((u64)clocks * NSEC_PER_SEC, model_fosc_hz(m));
}

/* From MODEL_FADE_STEPS, which is full brightness, down to 0, which is dark. */
unsigned int model_fade_level(const struct model *m)
{
	u8 fade = m->reg.fade;
	u64 steps;
	u32 phase;

	if (!(fade & FADE_ENABLED))
		return MODEL_FADE_STEPS;

	steps = div_u64(m->reg.fade_frames, 8 * ((fade & 0x0f) + 1));
	if (!(fade & FADE_BLINKS))
		return MODEL_FADE_STEPS - min_t(u64, steps, MODEL_FADE_STEPS);

	div_u64_rem(steps, 2 * MODEL_FADE_STEPS, &phase);
	return abs(MODEL_FADE_STEPS - (int)phase);
}

static void model_rotate(u8 *bytes, unsigned int len, unsigned int up)
{
	u8 old[MODEL_MAX_COLUMNS];

	memcpy(old, bytes, len);
	memcpy(bytes + up, old, len - up);
	memcpy(bytes, old + len - up, up);
}

static void model_move_ram(struct model *m, const struct model_scroll *area, u64 columns)
{
	unsigned int page, segment, len;
	u32 up;

	if (area->first_column > area->last_column)
		return;

	len = area->last_column - area->first_column + 1;
	segment = min(model_segment(m, area->first_column), model_segment(m, area->last_column));
	div_u64_rem(columns, len, &up);
	if (area->left != m->reg.segment_remap)
		up = len - up;

	for (page = area->first_page; page <= area->last_page; page++) {
		model_rotate(&m->ram[page][segment], len, up);
		model_rotate(&m->noise[page][segment], len, up);
	}
}

void model_run_frames(struct model *m, u64 frames)
{
	struct model_scroll *scroll = &m->reg.scroll;
	unsigned int period = m->chip->scroll_frames[scroll->interval];
	u64 steps;
	u32 offset;

	m->reg.fade_frames += frames;
	if (!scroll->running || !period)
		return;

	scroll->frames += frames;
	steps = div_u64(scroll->frames, period) - scroll->steps;
	if (!steps)
		return;

	scroll->steps += steps;
	model_move_ram(m, scroll, steps * scroll->columns_a_step);
	if (scroll->moving_rows) {
		div_u64_rem(scroll->steps * scroll->rows_a_step, scroll->moving_rows, &offset);
		scroll->row_offset = offset;
	}
	model_update_lit(m);
}

void model_advance(struct model *m, u64 now_ns)
{
	u32 into_frame;
	u64 frames;

	m->now = now_ns;
	if (m->frozen || !m->reg.on || !(m->reg.scroll.running || m->reg.fade)) {
		m->frame_start = now_ns;
		return;
	}

	frames = div_u64_rem(now_ns - m->frame_start, model_frame_ns(m), &into_frame);
	m->frame_start = now_ns - into_frame;
	model_run_frames(m, frames);
}

/* Parses the page range of commands 26 to 2D, and the column range if @has_columns. */
static bool model_parse_area(const struct model *m, const u8 *c, bool has_columns,
			     struct model_scroll *area)
{
	unsigned int columns = m->chip->columns;
	u8 first = has_columns ? c[m->reg.expected - 2] : 0;
	u8 last = has_columns ? c[m->reg.expected - 1] : columns - 1;

	area->first_page = c[2] % SSD_PAGES;
	area->last_page = c[4] % SSD_PAGES;
	area->first_column = first % columns;
	area->last_column = last % columns;
	return c[2] <= c[4] && c[4] < SSD_PAGES && first <= last && last < columns;
}

void model_do_scroll_setup(struct model *m, const u8 *c)
{
	struct model_scroll *scroll = &m->reg.scroll;
	bool diagonal = c[0] >= 0x29;
	bool has_columns = model_is(m, ON_1309 | ON_1315 | (diagonal ? 0 : ON_1306B));
	bool has_step = model_is(m, ON_1305) || (diagonal && has_columns);
	u8 max_step = model_is(m, ON_1305) ? 4 : 1;
	bool valid;

	if (scroll->running)
		model_complain(m, MODEL_BAD_SCROLL, "scroll setup %02x while scrolling", c[0]);

	valid = model_parse_area(m, c, has_columns, scroll);
	scroll->set_up = true;
	scroll->diagonal = diagonal;
	scroll->left = c[0] == 0x27 || c[0] == 0x2a;
	scroll->interval = c[3] & 7;
	scroll->columns_a_step = has_step ? min(c[1], max_step) : 1;
	scroll->rows_a_step = diagonal ? c[5] % SSD_ROWS : 0;
	scroll->frames = 0;
	scroll->steps = 0;

	valid &= c[1] <= (has_step ? max_step : 0);
	valid &= c[3] <= 7 && m->chip->scroll_frames[scroll->interval];
	if (diagonal)
		valid &= c[5] < SSD_ROWS;
	else if (model_is(m, ON_1306 | ON_1307))
		valid &= c[5] == 0x00 && c[6] == 0xff;
	else if (model_is(m, ON_1309))
		valid &= c[5] == 0x00;
	model_check_args(m, valid);
}

/* A3's reset value is too tall for short glass, so check it only in a vertical scroll. */
void model_check_scroll_area(struct model *m)
{
	const struct model_registers *reg = &m->reg;
	const struct model_scroll *scroll = &reg->scroll;

	if (!scroll->running || !scroll->diagonal)
		return;
	if (scroll->fixed_rows + scroll->moving_rows > reg->multiplex + 1 ||
	    max(scroll->rows_a_step, reg->start_line) >= scroll->moving_rows)
		model_complain(m, MODEL_BAD_SCROLL,
			       "area of %u + %u rows with %u shown, step %u, start line %u",
			       scroll->fixed_rows, scroll->moving_rows, reg->multiplex + 1,
			       scroll->rows_a_step, reg->start_line);
}

void model_do_scroll_switch(struct model *m, const u8 *c)
{
	struct model_scroll *scroll = &m->reg.scroll;
	bool start = c[0] & 1;

	if (start && !scroll->set_up) {
		model_complain(m, MODEL_BAD_SCROLL, "scroll started without a setup");
		return;
	}

	scroll->running = start;
	scroll->row_offset = 0;
	scroll->frames = 0;
	scroll->steps = 0;
	m->scroll_starts += start;
	model_check_scroll_area(m);
}

void model_do_scroll_area(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] + c[2] <= SSD_ROWS);
	if (m->reg.scroll.running)
		model_complain(m, MODEL_BAD_SCROLL, "scroll area set while scrolling");
	m->reg.scroll.fixed_rows = c[1] & 0x3f;
	m->reg.scroll.moving_rows = c[2] & 0x7f;
}

void model_do_shift(struct model *m, const u8 *c)
{
	struct model_scroll area = { .left = c[0] & 1 };

	model_check_args(m, model_parse_area(m, c, true, &area) && c[1] == 0x00 && c[3] == 0x01 &&
			 area.first_column < area.last_column && !(model_is(m, ON_1309) && c[5]));
	if (m->reg.scroll.running)
		model_complain(m, MODEL_BAD_SCROLL, "shift while scrolling");
	if (m->now < m->shift_done)
		model_complain(m, MODEL_BAD_SCROLL, "shift within two frames of the last");

	m->shift_done = m->now + 2ULL * model_frame_ns(m);
	model_move_ram(m, &area, 1);
}
