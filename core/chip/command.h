/* SPDX-License-Identifier: GPL-2.0-only */
/* Settings and plans to command bytes. Nothing else knows an opcode. */

#ifndef SSD1306_COMMAND_H
#define SSD1306_COMMAND_H

#include "core/chip/panel.h"
#include "core/plan/plan.h"

/* Buses pad with this one. */
#define SSD1306_NOP			0xe3

/* Room for the opening, every register and the addressing of a step. */
#define SSD1306_MAX_COMMAND_BYTES	96

/* In the status byte. */
#define SSD1306_STATUS_OFF		BIT(6)

/**
 * struct ssd1306_commands - bytes that wait to be sent
 * @length: of @bytes
 * @may_move_pointer: they hold a command that some chip of the family lacks.
 *	Modules are often not what they are sold as, and such a chip runs the
 *	arguments as commands, many of which move its address pointer.
 * @bytes: whole commands with their arguments
 */
struct ssd1306_commands {
	unsigned int length;
	bool may_move_pointer;
	u8 bytes[SSD1306_MAX_COMMAND_BYTES];
};

/* Settings that can be rewritten at any time, in the order of sending. */
enum ssd1306_register {
	SSD1306_REG_LOCK,
	SSD1306_REG_CLOCK,
	SSD1306_REG_MULTIPLEX,
	SSD1306_REG_OFFSET,
	SSD1306_REG_SEGMENT_REMAP,
	SSD1306_REG_COM_SCAN,
	SSD1306_REG_COM_PINS,
	SSD1306_REG_SUPPLY,
	SSD1306_REG_COLOUR_MODE,
	SSD1306_REG_COLOUR_BRIGHTNESS,
	SSD1306_REG_PULSE_WIDTHS,
	SSD1306_REG_CONTRAST,
	SSD1306_REG_PRECHARGE,
	SSD1306_REG_VCOMH,
	SSD1306_REG_ALL_ON,
	SSD1306_REG_INVERT,
	SSD1306_REG_ZOOM,
	SSD1306_REG_FADE,
	SSD1306_REG_PAGE_MODE,
	SSD1306_REG_COUNT
};

/* The command that sets a register. No length means absent, or not known. */
struct ssd1306_register_value {
	u8 length;
	u8 bytes[5];
};

struct ssd1306_registers {
	struct ssd1306_register_value value[SSD1306_REG_COUNT];
};

void ssd1306_encode_registers(const struct ssd1306_panel *panel,
			      const struct ssd1306_settings *settings, bool effects_used,
			      struct ssd1306_registers *registers);
void ssd1306_add_changes(struct ssd1306_commands *out, struct ssd1306_registers *sent,
			 const struct ssd1306_registers *wanted);
u8 ssd1306_nop(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings);
void ssd1306_add_resync(struct ssd1306_commands *out, const struct ssd1306_panel *panel, u8 nop);
void ssd1306_add_pump_off(struct ssd1306_commands *out, const struct ssd1306_panel *panel);
void ssd1306_add_pump_on(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
			 bool may_be_lit);
void ssd1306_add_display(struct ssd1306_commands *out, bool on);
void ssd1306_add_scroll(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
			const struct ssd1306_settings *settings);
void ssd1306_add_scroll_stop(struct ssd1306_commands *out, const struct ssd1306_panel *panel);
void ssd1306_add_scroll_area_reset(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
				   bool dark);
void ssd1306_add_start_line(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
			    unsigned int start_line);
void ssd1306_add_step(struct ssd1306_commands *out, const struct ssd1306_panel *panel,
		      const struct ssd1306_step *step, unsigned int start_line);

static inline bool ssd1306_scrolls_vertically(const struct ssd1306_settings *settings)
{
	return settings->scroll == SSD1306_SCROLL_UP || (settings->scroll && settings->scroll_rows);
}

#endif
