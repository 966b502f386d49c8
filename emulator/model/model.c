// SPDX-License-Identifier: GPL-2.0-only
/* The model's initial state and its record of complaints. */

#include "private.h"

#define KEPT_OF_A_KIND (MODEL_KEPT_COMPLAINTS / MODEL_COMPLAINT_KINDS)

const char *const model_complaint_names[MODEL_COMPLAINT_KINDS] = {
	[MODEL_BAD_OPCODE] = "opcode",
	[MODEL_BAD_ARGUMENT] = "argument",
	[MODEL_BAD_MODE] = "mode",
	[MODEL_BAD_POINTER] = "pointer",
	[MODEL_BAD_WRAP] = "wrap",
	[MODEL_BAD_SCROLL] = "scroll",
	[MODEL_BAD_POWER] = "power",
	[MODEL_BAD_RESET] = "reset",
	[MODEL_BAD_NOISE] = "noise",
	[MODEL_BAD_BUS] = "bus",
	[MODEL_BAD_TIMING] = "timing",
	[MODEL_BAD_DMA] = "dma",
};

void model_complain(struct model *m, enum model_complaint_kind kind, const char *fmt, ...)
{
	struct model_complaint *complaint;
	va_list args;

	m->complaint_count++;
	if (++m->complaints_of[kind] > KEPT_OF_A_KIND ||
	    m->kept_complaints == MODEL_KEPT_COMPLAINTS)
		return;

	complaint = &m->complaints[m->kept_complaints++];
	complaint->kind = kind;
	va_start(args, fmt);
	vsnprintf(complaint->text, sizeof(complaint->text), fmt, args);
	va_end(args);
}

void model_clear_complaints(struct model *m)
{
	m->complaint_count = 0;
	m->kept_complaints = 0;
	memset(m->complaints_of, 0, sizeof(m->complaints_of));
}

void model_reset_registers(struct model *m)
{
	const struct model_chip *chip = m->chip;

	m->reg = (struct model_registers) {
		.contrast = chip->reset_contrast,
		.clock = chip->reset_clock,
		.vcomh = chip->reset_vcomh,
		.precharge = 0x22,
		.multiplex = chip->com_lines - 1,
		.com_pins = 0x12,
		.pump_on = !model_is(m, ON_SOLOMON),
		.pump = model_is(m, ON_1107) ? 0x81 : model_is(m, ON_LIKE_1106) ? 0x32 : 0x10,
		.gpio = 0x02,
		.colour_brightness = 0x80,
		.lookup_table = { 0x31, 0x3f, 0x3f, 0x3f },
		.scroll.moving_rows = SSD_ROWS,
		.mode = MODEL_PAGE,
		.last_column = chip->columns - 1,
		.last_page = chip->pages - 1,
	};
	m->bus.shifted = 0;
	m->bus.i2c_data = false;
}

void model_scramble_ram(struct model *m)
{
	unsigned int page, segment;

	for (page = 0; page < m->chip->pages; page++) {
		for (segment = 0; segment < MODEL_MAX_COLUMNS; segment++) {
			m->seed = m->seed * 1664525 + 1013904223;
			m->ram[page][segment] = m->seed >> 24;
		}
	}
	memset(m->noise, 1, sizeof(m->noise));
}

/* Rails that are not switched have been up for a long time. */
void model_init(struct model *m, const struct model_module *module, u32 seed)
{
	unsigned int rail;

	memset(m, 0, sizeof(*m));
	m->module = *module;
	m->chip = &model_chips[module->chip];
	m->seed = seed;
	m->timing_scale = 1;
	m->status_low = m->chip->status_low;
	m->bus.pins.cs = true;
	for (rail = 0; rail < MODEL_RAIL_COUNT; rail++)
		m->rail[rail] = !(module->switched_rails & BIT(rail));

	model_reset_registers(m);
	model_scramble_ram(m);
}
