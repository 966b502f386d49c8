/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chip has been sent, and the writes that make that equal what is wanted. */

#ifndef SSD1306_LINK_H
#define SSD1306_LINK_H

#include "chip/controls.h"
#include "flush/bus.h"
#include "flush/power.h"

/* So many calls of ssd1306_link_heal() rewrite everything once. */
#define SSD1306_HEAL_STEPS	16

enum ssd1306_link_state {
	SSD1306_LINK_OFF,	/* turned off by us, or never touched */
	SSD1306_LINK_UNKNOWN,	/* a write failed, so anything is possible */
	SSD1306_LINK_DOUBTED,	/* lit, but everything is to be rewritten */
	SSD1306_LINK_LIT,
};

/**
 * struct ssd1306_link - one chip, used by one thread at a time
 * @bus: the way to it
 * @panel: its description
 * @power: its other pins
 * @state: how far the members below can be trusted
 * @registers: as sent
 * @ram: as sent
 * @scroll: the commands that started the running scroll; empty if none runs
 * @narrow_scroll_area: a vertical scroll has restricted the start line
 * @lit_at: when the glass lights, or lit, after the last "display on"
 * @failure_ms: how long the last write that failed took to do so
 * @heal_step: the next piece to be rewritten
 * @planner: working memory
 * @commands: waiting to go out with the next write
 * @data: working memory
 */
struct ssd1306_link {
	struct ssd1306_bus *bus;
	const struct ssd1306_panel *panel;
	struct ssd1306_power power;
	enum ssd1306_link_state state;
	struct ssd1306_registers registers;
	struct ssd1306_ram ram;
	struct ssd1306_commands scroll;
	bool narrow_scroll_area;
	ktime_t lit_at;
	s64 failure_ms;
	unsigned int heal_step;
	struct ssd1306_planner planner;
	struct ssd1306_commands commands;
	u8 data[SSD1306_MAX_DATA_BYTES];
};

void ssd1306_link_init(struct ssd1306_link *link, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel);
int ssd1306_link_show(struct ssd1306_link *link, const struct ssd1306_frame *frame,
		      const struct ssd1306_controls *controls);
int ssd1306_link_heal(struct ssd1306_link *link, const struct ssd1306_controls *controls);
void ssd1306_link_doubt(struct ssd1306_link *link);
int ssd1306_link_knock(struct ssd1306_link *link);
int ssd1306_link_turn_off(struct ssd1306_link *link);
void ssd1306_link_abandon(struct ssd1306_link *link);

#endif
