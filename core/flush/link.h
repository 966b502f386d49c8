/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chip has been sent, and the writes that carry more to it. */

#ifndef SSD1306_LINK_H
#define SSD1306_LINK_H

#include "core/flush/bus.h"
#include "core/flush/power.h"

#define SSD1306_SPEED_SAMPLES	3

enum ssd1306_link_state {
	SSD1306_LINK_OFF,	/* turned off by us, or never touched */
	SSD1306_LINK_UNKNOWN,	/* a write failed or the chip was reset */
	SSD1306_LINK_STALE,	/* lit, but everything is to be rewritten */
	SSD1306_LINK_LIT,
};

/* Whether the status byte tells when the display is off. */
enum ssd1306_status_use {
	SSD1306_STATUS_UNTESTED,
	SSD1306_STATUS_USABLE,
	SSD1306_STATUS_UNUSABLE,
};

/**
 * struct ssd1306_readback - what reading the chip has shown
 * @status: whether the status byte can be used
 * @seen_off: it said "off" after the display was turned off, and is yet to say "on"
 * @failures: reads that have failed in a row
 * @sh1106: what the panel is, if it turns out to be an SH1106
 * @sh1106_logged: the log has said so
 */
struct ssd1306_readback {
	enum ssd1306_status_use status;
	bool seen_off;
	unsigned int failures;
	struct ssd1306_panel sh1106;
	bool sh1106_logged;
};

/**
 * struct ssd1306_link - one chip, used by one thread at a time
 * @bus: the way to it
 * @described: what its node says
 * @panel: what it is driven as: @described, or the SH1106 in @readback
 * @power: its other pins
 * @readback: what reading it has shown
 * @plain_mode: it was last sent to in plain mode
 * @state: how far the members below can be trusted
 * @registers: as sent
 * @ram: as sent
 * @uses_hidden_ram: the lines that are not scanned have been written too
 * @effects_used: zoom or fade has been on at some time
 * @scroll: the commands that started the running scroll; empty if none runs
 * @narrow_scroll_area: a vertical scroll has restricted the start line
 * @lit_at: when the glass lights, or lit, after the last "display on"
 * @failure_ms: how long the last write that failed took to do so
 * @clocks: counts the cost of all traffic, by the bus's prices
 * @clock_ns: the time that a clock took in the last long writes; 0 before the first
 * @planner: working memory
 * @placed: working memory: the picture as it goes into RAM
 * @commands: waiting to go out with the next write
 * @data: working memory
 */
struct ssd1306_link {
	struct ssd1306_bus *bus;
	const struct ssd1306_panel *described;
	const struct ssd1306_panel *panel;
	struct ssd1306_power power;
	struct ssd1306_readback readback;
	bool plain_mode;
	enum ssd1306_link_state state;
	struct ssd1306_registers registers;
	struct ssd1306_ram ram;
	bool uses_hidden_ram;
	bool effects_used;
	struct ssd1306_commands scroll;
	bool narrow_scroll_area;
	ktime_t lit_at;
	s64 failure_ms;
	u32 clocks;
	u32 clock_ns[SSD1306_SPEED_SAMPLES];
	struct ssd1306_planner *planner;
	struct ssd1306_frame placed;
	struct ssd1306_commands commands;
	u8 data[SSD1306_MAX_DATA_BYTES];
};

void ssd1306_link_init(struct ssd1306_link *link, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel, struct ssd1306_planner *planner);
int ssd1306_link_send(struct ssd1306_link *link, unsigned int data_count);
int ssd1306_link_send_frame(struct ssd1306_link *link);
int ssd1306_link_rewrite(struct ssd1306_link *link, const struct ssd1306_window *window);
void ssd1306_link_add_settings(struct ssd1306_link *link, const struct ssd1306_settings *settings);
void ssd1306_link_invalidate_pointer(struct ssd1306_link *link);
struct ssd1306_window ssd1306_link_used_ram(const struct ssd1306_link *link);
u32 ssd1306_link_clock_ns(const struct ssd1306_link *link);

#endif
