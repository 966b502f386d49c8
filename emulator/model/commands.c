// SPDX-License-Identifier: GPL-2.0-only
/* The command decoder, and the commands that only set a register. */

#include "private.h"

#define OPCODE_LOCK 0xfd

/*
 * Complains of the current command unless @valid. After a bus fault the chip takes
 * whatever comes next for the missing arguments, which is not the sender's mistake.
 */
void model_check_args(struct model *m, bool valid)
{
	if (!valid && !m->reg.aborted)
		model_complain(m, MODEL_BAD_ARGUMENT, "%*ph is not valid on the %s",
			       m->reg.expected, m->reg.command, m->chip->name);
}

static void model_blink_if_lit(struct model *m)
{
	m->blinks += m->module.blinks && m->lit;
}

static void model_do_start_line(struct model *m, const u8 *c)
{
	m->reg.start_line = c[0] - 0x40;
	model_check_args(m, !m->reg.start_line || !model_is(m, ON_UNDOCUMENTED));
	model_check_scroll_area(m);
}

static void model_do_sh1107_start_line(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] < m->chip->com_lines);
	m->reg.start_line = c[1] % m->chip->com_lines;
}

static void model_do_contrast(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] || !model_is(m, ON_1315));
	m->reg.contrast = c[1];
}

static void model_do_remap(struct model *m, const u8 *c)
{
	m->reg.segment_remap = c[0] & 1;
}

static void model_do_all_on(struct model *m, const u8 *c)
{
	m->reg.all_on = c[0] & 1;
}

static void model_do_inverse(struct model *m, const u8 *c)
{
	m->reg.inverse = c[0] & 1;
}

static void model_do_multiplex(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] < m->chip->com_lines &&
			 (c[1] >= 0x0f || !model_is(m, ON_SOLOMON)));
	m->reg.multiplex = c[1] % m->chip->com_lines;
	m->scan_restarts += m->lit;
	model_check_scroll_area(m);
}

static void model_do_display(struct model *m, const u8 *c)
{
	m->reg.dimmed = c[0] == 0xac;
	model_switch_display(m, c[0] != 0xae);
}

static void model_do_com_scan(struct model *m, const u8 *c)
{
	m->reg.com_reversed = c[0] & BIT(3);
}

static void model_do_offset(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] < m->chip->com_lines);
	m->reg.offset = c[1] % m->chip->com_lines;
}

static void model_do_clock(struct model *m, const u8 *c)
{
	m->reg.clock = c[1];
}

static void model_do_precharge(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] & 0xf0 && (c[1] & 0x0f || model_is(m, ON_1107)));
	m->reg.precharge = c[1];
	model_blink_if_lit(m);
}

static void model_do_com_pins(struct model *m, const u8 *c)
{
	u8 options = COM_PINS_ALTERNATE | (model_is(m, ON_SSD) ? COM_PINS_SWAP : 0);

	model_check_args(m, (c[1] & ~options) == 0x02);
	m->reg.com_pins = (c[1] & options) | 0x02;
}

/* Drivers send DA to these chips, but it is not known to order their COM pins. */
static void model_do_undocumented_pins(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] == 0x12 || (c[1] == 0x10 && model_is(m, ON_1312)));

	/* The CH1115 has A2 for this, so it may take the 12 for a column address. */
	if (model_is(m, ON_1115))
		m->reg.unknown |= UNKNOWN_COLUMN_HIGH;
}

static void model_do_vcomh(struct model *m, const u8 *c)
{
	u8 level = c[1];

	m->reg.vcomh = level;
	model_blink_if_lit(m);

	/* No SSD datasheet defines 40, yet most libraries send it. */
	if (!model_is(m, ON_SOLOMON) || level == 0x00 || level == 0x40)
		return;
	if (model_is(m, ON_1305 | ON_1309))
		model_check_args(m, level == 0x34 || level == 0x3c);
	else
		model_check_args(m, level == 0x20 || level == 0x30 ||
				 (level == 0x10 && model_is(m, ON_1315)));
}

static void model_do_pump(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] == 0x10 || c[1] == 0x14 ||
			 ((c[1] == 0x94 || c[1] == 0x95) && !model_is(m, ON_1306)) ||
		      (c[1] == 0x15 && model_is(m, ON_1306B)));
	m->reg.pump = c[1];
	model_switch_pump(m, c[1] & BIT(2));
}

/* Bits 7 to 5 choose the voltage. Drivers disagree on whether bit 1 or bit 2 starts it. */
static void model_do_ssd1312_pump(struct model *m, const u8 *c)
{
	u8 voltage = c[1] & 0xf0, enable = c[1] & 0x0f;
	bool known = voltage == 0x10 || voltage == 0x50 || voltage == 0x70 || voltage == 0x90;

	model_check_args(m, c[1] == 0x10 || (known && (enable == 2 || enable == 4)));
	m->reg.pump = c[1];
	model_switch_pump(m, enable & (BIT(1) | BIT(2)));
}

static void model_do_undocumented_iref(struct model *m, const u8 *c)
{
	if (model_is(m, ON_1312))
		model_check_args(m, c[1] == 0x40 || c[1] == 0x50);
	else
		model_check_args(m, !c[1] || (c[1] >= 0x04 && c[1] <= 0x07));
	m->reg.iref = c[1];
}

/*
 * Modules without an IREF resistor are sold as SSD1306, but have a later chip.
 * Of the others it is known only that AD 30 does them no harm.
 */
static void model_do_iref(struct model *m, const u8 *c)
{
	bool has_iref = !model_is(m, ON_1306) || m->module.no_iref_resistor;

	model_check_args(m, c[1] == 0x30 || (has_iref && (c[1] == 0x00 || c[1] == 0x10)));
	m->reg.iref = c[1] & 0x30;
}

static void model_do_master_config(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] == 0x8e);
}

static void model_check_display_is_off(struct model *m, const u8 *c)
{
	if (m->reg.on && !m->reg.aborted)
		model_complain(m, MODEL_BAD_POWER, "%2ph while the display is on", c);
}

static void model_do_dc_dc(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] == 0x8a || c[1] == 0x8b);
	model_check_display_is_off(m, c);
	model_switch_pump(m, c[1] & 1);
}

/* The converter starts and stops with the display, so the pump's delays do not apply. */
static void model_do_sh1107_converter(struct model *m, const u8 *c)
{
	model_check_args(m, (c[1] & 0xf0) == 0x80);
	model_check_display_is_off(m, c);
	m->reg.pump = c[1];
	m->reg.pump_on = c[1] & 1;
}

static void model_do_pump_voltage(struct model *m, const u8 *c)
{
	m->reg.pump = c[0];
}

static void model_do_fade(struct model *m, const u8 *c)
{
	model_check_args(m, !c[1] || (c[1] >= 0x20 && c[1] <= 0x3f));
	m->reg.fade = c[1] & 0x3f;
	m->reg.fade_frames = 0;
}

static void model_do_zoom(struct model *m, const u8 *c)
{
	model_check_args(m, !c[1] || (c[1] == 1 && m->reg.com_pins & COM_PINS_ALTERNATE));
	m->reg.zoom = c[1] & 1;
}

static void model_do_lock(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] == 0x12 || c[1] == 0x16);
	m->reg.locked = c[1] & BIT(2);
}

static void model_do_gpio(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] <= 3);
	m->reg.gpio = c[1] & 3;
}

static void model_do_area_colour(struct model *m, const u8 *c)
{
	model_check_args(m, c[1] == 0x00 || c[1] == 0x05 || c[1] == 0x30 || c[1] == 0x35);
	m->reg.area_colour = c[1];
}

static void model_do_lookup_table(struct model *m, const u8 *c)
{
	bool valid = true;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(m->reg.lookup_table); i++) {
		valid &= c[1 + i] >= 0x1f && c[1 + i] <= 0x3f;
		m->reg.lookup_table[i] = c[1 + i];
	}
	model_check_args(m, valid);
}

static void model_do_colour_brightness(struct model *m, const u8 *c)
{
	m->reg.colour_brightness = c[1];
}

static void model_do_dim_setup(struct model *m, const u8 *c)
{
	model_check_args(m, !c[1]);
	m->reg.dim_contrast = c[2];
}

static void model_do_ch1115_scroll_start(struct model *m, const u8 *c)
{
	model_complain(m, MODEL_BAD_SCROLL, "how the ch1115 scrolls is not known");
}

/* A command without a handler is accepted and changes nothing that the model shows. */
static const struct model_opcode {
	u8 first, last, args;
	u16 chips;
	void (*run)(struct model *m, const u8 *c);
	bool addressing;	/* cannot change what the glass shows */
} model_opcodes[] = {
	{ 0x21, 0x21, 2, ON_SSD, model_do_column_window, true },
	{ 0x22, 0x22, 2, ON_SSD, model_do_page_window, true },
	{ 0x00, 0x17, 0, ON_ALL, model_do_column_nibble, true },
	{ 0x18, 0x1f, 0, (ON_SSD & ~ON_1315) | ON_1106 | ON_1116, model_do_column_nibble, true },
	{ 0xb0, 0xb7, 0, ON_ALL, model_do_page, true },
	{ 0xb8, 0xbf, 0, ON_1107, model_do_page, true },
	{ 0x20, 0x20, 1, ON_SSD, model_do_mode, true },
	{ 0x20, 0x20, 1, ON_1312, model_do_ssd1312_mode, true },
	{ 0x20, 0x21, 0, ON_1107, model_do_sh1107_mode, true },
	{ 0xe3, 0xe3, 0, ON_ALL, NULL, true },
	{ 0x23, 0x23, 1, ON_PUMPED_SSD, model_do_fade },
	{ 0x23, 0x23, 1, ON_1115, NULL },	/* breathing */
	{ 0x24, 0x24, 2, ON_1115, NULL },	/* scroll columns */
	{ 0x26, 0x27, 3, ON_1115, NULL },	/* scroll pages and interval */
	{ 0x28, 0x2b, 0, ON_1115, NULL },	/* scroll mode */
	{ 0x26, 0x27, 4, ON_1305, model_do_scroll_setup },
	{ 0x26, 0x27, 6, ON_PUMPED_SSD | ON_1307, model_do_scroll_setup },
	{ 0x26, 0x27, 7, ON_1309, model_do_scroll_setup },
	{ 0x29, 0x2a, 5, ON_1305 | ON_1306 | ON_1306B | ON_1307, model_do_scroll_setup },
	{ 0x29, 0x2a, 7, ON_1309 | ON_1315, model_do_scroll_setup },
	{ 0x2c, 0x2d, 6, ON_1306B | ON_1315, model_do_shift },
	{ 0x2c, 0x2d, 7, ON_1309, model_do_shift },
	{ 0x2e, 0x2f, 0, ON_SSD, model_do_scroll_switch },
	{ 0x2e, 0x2e, 0, ON_1115 | ON_1312, model_do_scroll_switch },
	{ 0x2f, 0x2f, 0, ON_1115, model_do_ch1115_scroll_start },
	{ 0x30, 0x33, 0, ON_1106 | ON_1115, model_do_pump_voltage },
	{ 0x33, 0x33, 0, ON_1116, model_do_pump_voltage },
	{ 0x40, 0x7f, 0, ON_ALL & ~ON_1107, model_do_start_line },
	{ 0x81, 0x81, 1, ON_ALL, model_do_contrast },
	{ 0x82, 0x82, 1, ON_1305, model_do_colour_brightness },
	{ 0x82, 0x82, 1, ON_CHIPWEALTH, model_do_undocumented_iref },
	{ 0x8d, 0x8d, 1, ON_PUMPED_SSD, model_do_pump },
	{ 0x8d, 0x8d, 1, ON_1312, model_do_ssd1312_pump },
	{ 0x91, 0x91, 4, ON_1305, model_do_lookup_table },
	{ 0x92, 0x93, 4, ON_1305, NULL },	/* bank colours; the glass has one */
	{ 0xa0, 0xa1, 0, ON_ALL, model_do_remap },
	{ 0xa2, 0xa2, 0, ON_1115, NULL },	/* the SEG pad order that its modules have */
	{ 0xa3, 0xa3, 2, ON_SSD, model_do_scroll_area },
	{ 0xa4, 0xa5, 0, ON_ALL, model_do_all_on },
	{ 0xa6, 0xa7, 0, ON_ALL, model_do_inverse },
	{ 0xa8, 0xa8, 1, ON_ALL, model_do_multiplex },
	{ 0xab, 0xab, 3, ON_1305, model_do_dim_setup },
	{ 0xac, 0xac, 0, ON_1305, model_do_display },
	{ 0xad, 0xad, 1, ON_PUMPED_SSD, model_do_iref },
	{ 0xad, 0xad, 1, ON_1305, model_do_master_config },
	{ 0xad, 0xad, 1, ON_LIKE_1106, model_do_dc_dc },
	{ 0xad, 0xad, 1, ON_1107, model_do_sh1107_converter },
	{ 0xad, 0xad, 1, ON_1312, model_do_undocumented_iref },
	{ 0xae, 0xaf, 0, ON_ALL, model_do_display },
	{ 0xc0, 0xc0, 0, ON_ALL, model_do_com_scan },
	{ 0xc8, 0xc8, 0, ON_ALL, model_do_com_scan },
	{ 0xc1, 0xcf, 0, ON_1107, model_do_com_scan },
	{ 0xd3, 0xd3, 1, ON_ALL, model_do_offset },
	{ 0xd5, 0xd5, 1, ON_ALL, model_do_clock },
	{ 0xd6, 0xd6, 1, ON_PUMPED_SSD, model_do_zoom },
	{ 0xd8, 0xd8, 1, ON_1305, model_do_area_colour },
	{ 0xd9, 0xd9, 1, ON_ALL, model_do_precharge },
	{ 0xda, 0xda, 1, ON_SSD | ON_1106, model_do_com_pins },
	{ 0xda, 0xda, 1, ON_UNDOCUMENTED, model_do_undocumented_pins },
	{ 0xdb, 0xdb, 1, ON_ALL, model_do_vcomh },
	{ 0xdc, 0xdc, 1, ON_1309, model_do_gpio },
	{ 0xdc, 0xdc, 1, ON_1107, model_do_sh1107_start_line },
	{ 0xe0, 0xe0, 0, ON_1305 | ON_1106 | ON_1107, model_do_modify, true },
	{ 0xee, 0xee, 0, ON_1305 | ON_1106 | ON_1107, model_do_modify, true },
	{ OPCODE_LOCK, OPCODE_LOCK, 1, ON_1309 | ON_1312, model_do_lock },
};

static const struct model_opcode *model_find_opcode(const struct model *m, u8 byte)
{
	const struct model_opcode *op;

	for (op = model_opcodes; op < model_opcodes + ARRAY_SIZE(model_opcodes); op++)
		if (byte >= op->first && byte <= op->last && model_is(m, op->chips))
			return op;
	return NULL;
}

void model_command(struct model *m, u8 byte)
{
	struct model_registers *reg = &m->reg;
	const struct model_opcode *op;

	if (!model_accepts_bytes(m, 1))
		return;
	if (m->observe)
		m->observe(m, false, &byte, 1);
	if (!reg->received) {
		m->opcodes[byte].received++;
		m->opcodes[byte].while_lit += m->lit;
	}
	if (reg->locked && !reg->received && byte != OPCODE_LOCK)
		return;

	reg->command[reg->received] = byte;
	op = model_find_opcode(m, reg->command[0]);
	if (!op) {
		/* It takes no arguments, so any that follow run as commands. */
		model_complain(m, MODEL_BAD_OPCODE, "the %s has no command %02x",
			       m->chip->name, byte);
		return;
	}

	reg->expected = 1 + op->args;
	if (++reg->received < reg->expected)
		return;

	if (op->run)
		op->run(m, reg->command);
	reg->received = 0;
	reg->aborted = false;
	if (!op->addressing)
		model_update_lit(m);
}

void model_commands(struct model *m, const u8 *bytes, size_t len)
{
	while (len--)
		model_command(m, *bytes++);
}

/* A fault has ended the transfer. The chip goes on waiting for arguments. */
void model_abort_transfer(struct model *m)
{
	m->reg.aborted = m->reg.received;
	m->bus.shifted = 0;
}
