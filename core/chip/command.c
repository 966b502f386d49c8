// SPDX-License-Identifier: GPL-2.0-only
/* Settings and plans to command bytes. Nothing else knows an opcode. */

#include <linux/bug.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "core/chip/command.h"

enum {
	COLUMN_LOW		= 0x00,
	COLUMN_HIGH		= 0x10,
	ADDRESSING		= 0x20,
	COLUMN_RANGE		= 0x21,
	PAGE_RANGE		= 0x22,
	FADE			= 0x23,
	SCROLL_RIGHT		= 0x26,
	SCROLL_LEFT		= 0x27,
	SCROLL_UP_RIGHT		= 0x29,
	SCROLL_UP_LEFT		= 0x2a,
	SCROLL_STOP		= 0x2e,
	SCROLL_START		= 0x2f,
	START_LINE		= 0x40,
	CONTRAST		= 0x81,
	COLOUR_BRIGHTNESS	= 0x82,
	CHARGE_PUMP		= 0x8d,
	PULSE_WIDTHS		= 0x91,
	SEGMENT_REMAP		= 0xa0,
	SEGMENT_PADS		= 0xa2,
	SCROLL_AREA		= 0xa3,
	ALL_ON			= 0xa4,
	INVERT			= 0xa6,
	MULTIPLEX		= 0xa8,
	SUPPLY			= 0xad,
	DISPLAY_OFF		= 0xae,
	DISPLAY_ON		= 0xaf,
	PAGE			= 0xb0,
	COM_FORWARD		= 0xc0,
	COM_REVERSED		= 0xc8,
	DISPLAY_OFFSET		= 0xd3,
	CLOCK			= 0xd5,
	ZOOM			= 0xd6,
	COLOUR_MODE		= 0xd8,
	PRECHARGE		= 0xd9,
	COM_PINS		= 0xda,
	VCOMH			= 0xdb,
	LOCK			= 0xfd,
};

/* A chip that scans columns has these instead of ADDRESSING and START_LINE. */
enum {
	PAGE_MODE		= 0x20,
	VERTICAL_MODE		= 0x21,
	START_COLUMN		= 0xdc,
};

#define ADDRESSING_HORIZONTAL	0x00
#define ADDRESSING_PAGE		0x02
#define FADE_OUT		0x20
#define FADE_BLINK		0x30
#define COLOUR_BRIGHTNESS_RESET	0x80
#define CHARGE_PUMP_OFF		0x10
#define SUPPLY_IREF_EXTERNAL	0x00
#define SUPPLY_IREF_19UA	0x10
#define SUPPLY_IREF_30UA	0x30
#define SUPPLY_PUMP_OFF		0x8a
#define SUPPLY_PUMP_ON		0x8b
#define SUPPLY_EXTERNAL_VCC	0x8e
#define COLOUR_MODE_AREA	0x30
#define COLOUR_MODE_LOW_POWER	0x05
#define COM_PINS_BASE		0x02
#define COM_PINS_ALTERNATING	0x10
#define COM_PINS_SWAPPED	0x20
#define LOCK_OPEN		0x12

/* The most arguments that any command of the family takes. */
#define MAX_ARGUMENTS		7

#define VALUE(...) \
	((struct ssd1306_register_value){ sizeof((u8[]){ __VA_ARGS__ }), { __VA_ARGS__ } })
#define ADD(out, ...)	append_command(out, (u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ }))
/* For address commands, whose effect on the pointer the planner accounts for. */
#define ADDRESS(out, ...) append_bytes(out, (u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ }))

/* Whether every chip of the family takes @opcode, with the same number of arguments. */
static bool is_universal(u8 opcode)
{
	switch (opcode) {
	case CONTRAST:
	case SEGMENT_REMAP ... SEGMENT_REMAP + 1:
	case ALL_ON ... INVERT + 1:
	case MULTIPLEX:
	case DISPLAY_OFF:
	case DISPLAY_ON:
	case COM_FORWARD:
	case COM_REVERSED:
	case DISPLAY_OFFSET:
	case CLOCK:
	case PRECHARGE:
	case VCOMH:
	case SSD1306_NOP:
		return true;
	default:
		return false;
	}
}

static void append_bytes(struct ssd1306_commands *out, const u8 *bytes, unsigned int length)
{
	if (WARN_ON_ONCE(out->length + length > sizeof(out->bytes)))
		return;

	memcpy(out->bytes + out->length, bytes, length);
	out->length += length;
}

static void append_command(struct ssd1306_commands *out, const u8 *bytes, unsigned int length)
{
	out->may_move_pointer |= length && !is_universal(bytes[0]);
	append_bytes(out, bytes, length);
}

static u8 fade_argument(const struct ssd1306_settings *settings)
{
	if (!settings->fade)
		return 0;

	return (settings->fade == SSD1306_FADE_OUT ? FADE_OUT : FADE_BLINK) |
	       (settings->fade_interval / 8 - 1);
}

static u8 iref_argument(const struct ssd1306_panel *panel)
{
	if (!panel->iref_microamp)
		return SUPPLY_IREF_EXTERNAL;

	return panel->iref_microamp == 19 ? SUPPLY_IREF_19UA : SUPPLY_IREF_30UA;
}

static void encode_wiring(const struct ssd1306_panel *panel, bool plain_mode,
			  struct ssd1306_register_value *reg)
{
	const u8 *widths = panel->pulse_widths;
	u8 com_pins = COM_PINS_BASE | (panel->com_sequential ? 0 : COM_PINS_ALTERNATING) |
		      (panel->com_swapped ? COM_PINS_SWAPPED : 0);
	u8 colour_mode = (panel->area_colour ? COLOUR_MODE_AREA : 0) |
			 (panel->low_power ? COLOUR_MODE_LOW_POWER : 0);

	reg[SSD1306_REG_MULTIPLEX] = VALUE(MULTIPLEX, panel->scanned_lines - 1);
	reg[SSD1306_REG_OFFSET] = VALUE(DISPLAY_OFFSET, panel->com_offset);
	reg[SSD1306_REG_SEGMENT_REMAP] = VALUE(SEGMENT_REMAP | panel->segment_remap);
	reg[SSD1306_REG_COM_SCAN] = VALUE(panel->com_reversed ? COM_REVERSED : COM_FORWARD);

	if (ssd1306_has(panel, SSD1306_HAS_COM_PINS))
		reg[SSD1306_REG_COM_PINS] = VALUE(COM_PINS, com_pins);
	if (ssd1306_has(panel, SSD1306_HAS_SEG_PADS))
		reg[SSD1306_REG_COM_PINS] = VALUE(SEGMENT_PADS);
	if (ssd1306_has(panel, SSD1306_NEEDS_PAGE_MODE))
		reg[SSD1306_REG_PAGE_MODE] = VALUE(ADDRESSING, ADDRESSING_PAGE);
	if (ssd1306_has(panel, SSD1306_HAS_LOCK))
		reg[SSD1306_REG_LOCK] = VALUE(LOCK, LOCK_OPEN);
	if (panel->iref_microamp || (ssd1306_has(panel, SSD1306_HAS_IREF) && !plain_mode))
		reg[SSD1306_REG_SUPPLY] = VALUE(SUPPLY, iref_argument(panel));
	if (ssd1306_has(panel, SSD1306_HAS_COLOUR)) {
		reg[SSD1306_REG_SUPPLY] = VALUE(SUPPLY, SUPPLY_EXTERNAL_VCC);
		reg[SSD1306_REG_COLOUR_MODE] = VALUE(COLOUR_MODE, colour_mode);
		reg[SSD1306_REG_COLOUR_BRIGHTNESS] = VALUE(COLOUR_BRIGHTNESS,
							   COLOUR_BRIGHTNESS_RESET);
		reg[SSD1306_REG_PULSE_WIDTHS] = VALUE(PULSE_WIDTHS, widths[0], widths[1],
						      widths[2], widths[3]);
	}
}

/* Plain mode leaves out the registers of zoom and fade, unless @effects_used. */
void ssd1306_encode_registers(const struct ssd1306_panel *panel,
			      const struct ssd1306_settings *settings, bool effects_used,
			      struct ssd1306_registers *registers)
{
	struct ssd1306_register_value *reg = registers->value;
	u8 precharge = ssd1306_precharge(panel, settings, 1) << 4 |
		       ssd1306_precharge(panel, settings, 0);

	memset(registers, 0, sizeof(*registers));
	encode_wiring(panel, settings->plain_mode, reg);

	reg[SSD1306_REG_CLOCK] = VALUE(CLOCK, settings->oscillator << 4 | (settings->divider - 1));
	reg[SSD1306_REG_CONTRAST] = VALUE(CONTRAST, settings->brightness);
	reg[SSD1306_REG_PRECHARGE] = VALUE(PRECHARGE, precharge);
	reg[SSD1306_REG_VCOMH] = VALUE(VCOMH, ssd1306_vcomh(panel, settings));
	reg[SSD1306_REG_ALL_ON] = VALUE(ALL_ON | settings->all_on);
	reg[SSD1306_REG_INVERT] = VALUE(INVERT | settings->invert);

	if (ssd1306_has(panel, SSD1306_HAS_EFFECTS) && (effects_used || !settings->plain_mode)) {
		reg[SSD1306_REG_ZOOM] = VALUE(ZOOM, settings->zoom);
		reg[SSD1306_REG_FADE] = VALUE(FADE, fade_argument(settings));
	}
}

/* Adds the registers in which @wanted differs from @sent, and notes them there. */
void ssd1306_add_changes(struct ssd1306_commands *out, struct ssd1306_registers *sent,
			 const struct ssd1306_registers *wanted)
{
	unsigned int i;

	for (i = 0; i < SSD1306_REG_COUNT; i++)
		if (memcmp(&sent->value[i], &wanted->value[i], sizeof(wanted->value[i])))
			append_command(out, wanted->value[i].bytes, wanted->value[i].length);

	*sent = *wanted;
}

/* The libraries never send the no-op. Repeating "all on" or its opposite serves too. */
u8 ssd1306_nop(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings)
{
	if (settings->plain_mode || ssd1306_has(panel, SSD1306_UNDOCUMENTED))
		return ALL_ON | settings->all_on;

	return SSD1306_NOP;
}

/* Makes a chip listen again that is waiting for arguments, or is locked. */
void ssd1306_add_resync(struct ssd1306_commands *out, const struct ssd1306_panel *panel, u8 nop)
{
	unsigned int i;

	for (i = 0; i < MAX_ARGUMENTS; i++)
		ADD(out, nop);

	if (ssd1306_has(panel, SSD1306_HAS_LOCK))
		ADD(out, LOCK, LOCK_OPEN);
}

void ssd1306_add_pump_off(struct ssd1306_commands *out, const struct ssd1306_panel *panel)
{
	if (panel->chip->pump == SSD1306_PUMP_SOLOMON)
		ADD(out, CHARGE_PUMP, CHARGE_PUMP_OFF);
	else if (panel->chip->pump == SSD1306_PUMP_SINO_WEALTH)
		ADD(out, SUPPLY, SUPPLY_PUMP_OFF);
}

void ssd1306_add_pump_on(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
			 bool may_be_lit)
{
	if (panel->chip->pump == SSD1306_PUMP_SOLOMON) {
		ADD(out, CHARGE_PUMP, panel->external_vcc ? CHARGE_PUMP_OFF : panel->pump_code);
	} else if (panel->chip->pump == SSD1306_PUMP_SINO_WEALTH && !panel->external_vcc) {
		if (panel->pump_code)
			ADD(out, panel->pump_code);
		/* It may only be switched in the dark, and a reset switches it on. */
		if (!may_be_lit)
			ADD(out, SUPPLY, SUPPLY_PUMP_ON);
	}
}

void ssd1306_add_display(struct ssd1306_commands *out, bool on)
{
	ADD(out, on ? DISPLAY_ON : DISPLAY_OFF);
}

/* The legend of the letters is beside the table of chips, in chip.c. */
static u8 scroll_argument(const struct ssd1306_panel *panel,
			  const struct ssd1306_settings *settings, char letter)
{
	switch (letter) {
	case 'H':
		return settings->scroll != SSD1306_SCROLL_UP;
	case 'V':
		return max(settings->scroll_rows, 1U);
	case 'T':
		return ssd1306_scroll_code(panel->chip, settings->scroll_interval);
	case 'P':
		return settings->scroll_first_page;
	case 'Q':
		return settings->scroll_last_page;
	case 'X':
		return panel->first_column;
	case 'Y':
		return panel->first_column + panel->width - 1;
	case 'F':
		return 0xff;
	default:
		return 0;
	}
}

/* Sets up and starts the scroll, if @settings ask for one. */
void ssd1306_add_scroll(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
			const struct ssd1306_settings *settings)
{
	bool left = settings->scroll == SSD1306_SCROLL_LEFT;
	u32 fixed = settings->scroll_fixed_rows;
	const char *letter;

	if (!ssd1306_scrolls(panel, settings))
		return;

	if (ssd1306_scrolls_vertically(settings)) {
		ADD(out, SCROLL_AREA, fixed, panel->height - fixed);
		ADD(out, left ? SCROLL_UP_LEFT : SCROLL_UP_RIGHT);
		letter = panel->chip->diagonal;
	} else {
		ADD(out, left ? SCROLL_LEFT : SCROLL_RIGHT);
		letter = panel->chip->sideways;
	}

	for (; *letter; letter++)
		ADD(out, scroll_argument(panel, settings, *letter));
	ADD(out, SCROLL_START);
}

void ssd1306_add_scroll_stop(struct ssd1306_commands *out, const struct ssd1306_panel *panel)
{
	if (panel->chip->sideways)
		ADD(out, SCROLL_STOP);
}

/*
 * The start line must stay within the scroll area, and the area within the rows
 * that are scanned. So a chip that is @dark is made to scan all rows, and one that
 * is lit must do so already.
 */
void ssd1306_add_scroll_area_reset(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
				   bool dark)
{
	if (!panel->chip->sideways)
		return;

	if (dark)
		ADD(out, MULTIPLEX, SSD1306_ROW_LINES - 1);
	ADD(out, SCROLL_AREA, 0, SSD1306_ROW_LINES);
}

void ssd1306_add_start_line(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
			    unsigned int start_line)
{
	if (panel->chip->geometry.scans_columns)
		ADDRESS(out, START_COLUMN, start_line);
	else
		ADDRESS(out, START_LINE | start_line);
}

static void add_page_mode(struct ssd1306_commands *out, const struct ssd1306_panel *panel)
{
	if (panel->chip->geometry.second_mode == SSD1306_ADDRESSING_HORIZONTAL)
		ADDRESS(out, ADDRESSING, ADDRESSING_PAGE);
	else if (panel->chip->geometry.second_mode == SSD1306_ADDRESSING_VERTICAL)
		ADDRESS(out, PAGE_MODE);
}

/* Adds what must go ahead of the data of @step. */
void ssd1306_add_step(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
		      const struct ssd1306_step *step, unsigned int start_line)
{
	struct ssd1306_span columns = step->window.columns, pages = step->window.pages;

	if (step->commands & SSD1306_SET_START_LINE)
		ssd1306_add_start_line(out, panel, start_line);
	if (step->commands & SSD1306_SET_ALL_COLUMNS)
		ADDRESS(out, COLUMN_RANGE, 0, panel->chip->geometry.columns - 1);
	if (step->commands & SSD1306_SET_PAGE_MODE)
		add_page_mode(out, panel);
	if (step->commands & SSD1306_SET_HORIZONTAL_MODE)
		ADDRESS(out, ADDRESSING, ADDRESSING_HORIZONTAL);
	if (step->commands & SSD1306_SET_VERTICAL_MODE)
		ADDRESS(out, VERTICAL_MODE);
	if (step->commands & SSD1306_SET_COLUMNS)
		ADDRESS(out, COLUMN_RANGE, columns.first, columns.last);
	if (step->commands & SSD1306_SET_PAGES)
		ADDRESS(out, PAGE_RANGE, pages.first, pages.last);
	if (step->commands & SSD1306_SET_PAGE)
		ADDRESS(out, PAGE | pages.first);
	if (step->commands & SSD1306_SET_COLUMN_LOW)
		ADDRESS(out, COLUMN_LOW | (columns.first & 0xf));
	if (step->commands & SSD1306_SET_COLUMN_HIGH)
		ADDRESS(out, COLUMN_HIGH | columns.first >> 4);
}
