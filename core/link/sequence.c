// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sequences that the chip is sent. Each returns 0 or the bus's error. Which of
 * them is due, and what follows from an error, is decided elsewhere.
 */

#include <linux/string.h>

#include "core/link/link.h"

/* About as many as a step of repair has on average. */
#define STEP_COMMAND_BYTES	12

static void invalidate_register(struct ssd1306_link *link, enum ssd1306_register which)
{
	link->registers.value[which].length = 0;
}

static bool register_blinks(const struct ssd1306_link *link, enum ssd1306_register which)
{
	return ssd1306_has(link->panel, SSD1306_BLINKS) &&
	       (which == SSD1306_REG_PRECHARGE || which == SSD1306_REG_VCOMH);
}

static void stop_scroll(struct ssd1306_link *link)
{
	ssd1306_add_scroll_stop(&link->commands, link->panel);
	link->scroll.length = 0;

	if (link->narrow_scroll_area && !ssd1306_has_hidden_lines(link->panel)) {
		ssd1306_add_scroll_area_reset(&link->commands, link->panel, false);
		link->narrow_scroll_area = false;
	}
}

/* Shows whether the chip takes a write, and changes nothing. */
int ssd1306_send_nop(struct ssd1306_link *link)
{
	link->commands.bytes[link->commands.length++] = link->bus->nop;

	return ssd1306_link_send(link, 0);
}

/* Takes a chip in any state to one in which it listens, and its RAM may be used. */
int ssd1306_send_resync(struct ssd1306_link *link, bool display_off)
{
	ssd1306_add_resync(&link->commands, link->panel, link->bus->nop);
	if (display_off) {
		ssd1306_add_scroll_stop(&link->commands, link->panel);
		ssd1306_add_display(&link->commands, false);
		link->scroll.length = 0;
	} else {
		stop_scroll(link);
	}

	return ssd1306_link_send(link, 0);
}

/* Stores *@byte in the first byte of RAM, or with NULL, addresses that for a read. */
int ssd1306_send_first_byte(struct ssd1306_link *link, const u8 *byte)
{
	static const struct ssd1306_step first_byte = {
		.commands = SSD1306_SET_PAGE_MODE | SSD1306_SET_PAGE | SSD1306_SET_COLUMN_LOW |
			    SSD1306_SET_COLUMN_HIGH,
	};

	ssd1306_add_step(&link->commands, link->panel, &first_byte, 0);
	link->data[0] = byte ? *byte : 0;

	return ssd1306_link_send(link, !!byte);
}

/* Puts the pointer back after a read, so that the next frame need not wait for that. */
int ssd1306_send_pointer(struct ssd1306_link *link, const struct ssd1306_pointer *pointer)
{
	struct ssd1306_step step = { pointer->window, SSD1306_SET_COLUMNS | SSD1306_SET_PAGES };

	if (pointer->addressing != SSD1306_ADDRESSING_HORIZONTAL ||
	    link->ram.pointer.addressing == SSD1306_ADDRESSING_HORIZONTAL)
		return 0;

	ssd1306_add_step(&link->commands, link->panel, &step, 0);
	link->ram.pointer = *pointer;

	return ssd1306_link_send(link, 0);
}

static void place_picture(struct ssd1306_link *link)
{
	const struct ssd1306_controls *controls = &link->wanted->controls;
	const struct ssd1306_panel *panel = link->panel;
	struct ssd1306_placement placement = ssd1306_placement(panel);

	link->planner->rules = (struct ssd1306_plan_rules){
		.costs = link->bus->costs,
		.geometry = panel->chip->geometry,
		.scanned_lines = panel->scanned_lines,
		.frame_bytes = panel->width * DIV_ROUND_UP(panel->height, SSD1306_PAGE_ROWS),
		/* Zoom and scroll are described in rows of RAM, so those must stay in place. */
		.move_start_line = controls->start_line_scroll && !controls->chip.plain_mode &&
				   !controls->chip.zoom && !link->narrow_scroll_area &&
				   !ssd1306_scrolls(panel, &controls->chip),
	};
	ssd1306_place(&link->placed, &link->wanted->frame, &placement, link->shift);
}

static bool picture_differs(struct ssd1306_link *link)
{
	return ssd1306_plan_frame(link->planner, &link->ram, &link->placed)->count;
}

/* With @ram_unknown, nothing that the chip is thought to hold is relied on. */
static int send_picture(struct ssd1306_link *link, bool ram_unknown)
{
	const struct ssd1306_plan_rules *rules = &link->planner->rules;
	bool use_hidden_ram = rules->move_start_line && ssd1306_has_hidden_lines(link->panel);
	struct ssd1306_window window;

	/* Turning it off rewrites too: without such RAM, hidden lines land on shown ones. */
	ram_unknown |= use_hidden_ram != link->uses_hidden_ram;
	link->uses_hidden_ram = use_hidden_ram;

	if (!ram_unknown && !link->wanted->controls.chip.plain_mode)
		return ssd1306_link_send_frame(link);
	if (!ram_unknown && !picture_differs(link))
		return 0;

	window = ssd1306_link_used_ram(link);
	if (!ram_unknown)
		window.columns = ssd1306_glass_columns(link->panel);
	ssd1306_ram_show(&link->ram, rules, &link->placed,
			 rules->move_start_line ? link->ram.start_line : 0);

	return ssd1306_link_rewrite(link, &window);
}

/**
 * ssd1306_send_all - send the settings and the whole picture
 * @link: a chip that listens, and does not scroll
 * @dark: it has been sent "display off". If not, nothing is sent that would show.
 *
 * Registers that blink a lit chip are left to ssd1306_send_on(). There they are also
 * safe from a loss of power on the way, after which they could not be sent again.
 *
 * Return: 0, or the bus's error.
 */
int ssd1306_send_all(struct ssd1306_link *link, bool dark)
{
	const struct ssd1306_settings *settings = &link->wanted->controls.chip;
	unsigned int i;

	if (dark) {
		ssd1306_add_pump_off(&link->commands, link->panel);
		if (!settings->plain_mode || link->narrow_scroll_area)
			ssd1306_add_scroll_area_reset(&link->commands, link->panel, true);
		link->narrow_scroll_area = false;
		link->ram.start_line = 0;
	}

	ssd1306_encode_registers(link->panel, settings, link->effects_used, &link->registers);
	for (i = 0; i < SSD1306_REG_COUNT; i++)
		if (!register_blinks(link, i))
			invalidate_register(link, i);
	ssd1306_link_add_settings(link);
	ssd1306_add_pump_on(&link->commands, link->panel, !dark);
	place_picture(link);

	return send_picture(link, true);
}

/* Unless it @may_blink, the registers that blink a lit chip stay as they are. */
int ssd1306_send_on(struct ssd1306_link *link, bool may_blink)
{
	unsigned int i;

	for (i = 0; may_blink && i < SSD1306_REG_COUNT; i++)
		if (register_blinks(link, i))
			invalidate_register(link, i);
	ssd1306_link_add_settings(link);
	ssd1306_add_display(&link->commands, true);

	return ssd1306_link_send(link, 0);
}

/* RAM must not be touched during a scroll, so any change has to stop it. */
static bool scroll_must_stop(struct ssd1306_link *link, const struct ssd1306_commands *scroll)
{
	if (!link->scroll.length)
		return false;

	return scroll->length != link->scroll.length ||
	       memcmp(scroll->bytes, link->scroll.bytes, scroll->length) || picture_differs(link);
}

/* Sends what differs from what was sent. With @blind, the chip cannot say that it is off. */
int ssd1306_send_changes(struct ssd1306_link *link, bool blind)
{
	const struct ssd1306_settings *settings = &link->wanted->controls.chip;
	struct ssd1306_commands scroll = { };
	bool stops;
	int err;

	place_picture(link);
	ssd1306_add_scroll(&scroll, link->panel, settings);
	stops = scroll_must_stop(link, &scroll);
	if (stops)
		stop_scroll(link);

	/* Repair could not undo a brown-out during the scroll, so that is done now. */
	if (stops && blind) {
		err = ssd1306_send_all(link, false) ?: ssd1306_send_on(link, false);
	} else {
		ssd1306_link_add_settings(link);
		err = send_picture(link, stops);
	}
	if (err)
		return err;

	if (scroll.length && !link->scroll.length) {
		ssd1306_add_scroll(&link->commands, link->panel, settings);
		link->scroll = scroll;
		link->narrow_scroll_area |= ssd1306_scrolls_vertically(settings);
	}

	return ssd1306_link_send(link, 0);
}

/* Whether the register can be sent again to a lit chip without that showing. */
static bool repairs_register(const struct ssd1306_link *link, enum ssd1306_register which)
{
	const struct ssd1306_settings *settings = &link->wanted->controls.chip;

	if (which == SSD1306_REG_FADE || which == SSD1306_REG_CONTRAST)
		return !settings->fade;

	return !register_blinks(link, which) || settings->blinking_repair;
}

/* A page for each step, or half of one if there are few. */
static struct ssd1306_window piece_of_ram(const struct ssd1306_link *link, unsigned int step)
{
	struct ssd1306_window piece = ssd1306_link_used_ram(link);
	unsigned int pages = ssd1306_span_length(piece.pages);
	unsigned int middle = (piece.columns.first + piece.columns.last) / 2;

	if (2 * pages <= SSD1306_REPAIR_STEPS && middle < piece.columns.last) {
		if (step % 2)
			piece.columns.first = middle + 1;
		else
			piece.columns.last = middle;
		step /= 2;
	}
	piece.pages.first = step % pages;
	piece.pages.last = piece.pages.first;

	return piece;
}

u32 ssd1306_repair_step_clocks(const struct ssd1306_link *link)
{
	struct ssd1306_window piece = piece_of_ram(link, 0);

	return ssd1306_write_cost(&link->bus->costs, STEP_COMMAND_BYTES,
				  ssd1306_window_bytes(&piece));
}

/*
 * Each step sends a piece of RAM, with all that decides where the piece lands. The
 * first step of a round adds the pump, and the last the other registers, and "display on"
 * if the chip is @blind. So everything is right one round after a fault.
 */
int ssd1306_send_repair(struct ssd1306_link *link, unsigned int step, bool blind)
{
	struct ssd1306_window piece = piece_of_ram(link, step);
	const struct ssd1306_panel *panel = link->panel;
	bool last = step == SSD1306_REPAIR_STEPS - 1;
	unsigned int i;
	int err;

	invalidate_register(link, SSD1306_REG_LOCK);
	invalidate_register(link, SSD1306_REG_SEGMENT_REMAP);
	invalidate_register(link, SSD1306_REG_PAGE_MODE);
	for (i = 0; last && i < SSD1306_REG_COUNT; i++)
		if (repairs_register(link, i))
			invalidate_register(link, i);
	ssd1306_link_add_settings(link);

	/* Where the scroll has got to is not known, so RAM cannot be rewritten. */
	if (link->scroll.length)
		return ssd1306_link_send(link, 0);

	/* A corrupted byte may have started a scroll, or narrowed the area for the start line. */
	ssd1306_add_scroll_stop(&link->commands, panel);
	if (last && !ssd1306_has_hidden_lines(panel))
		ssd1306_add_scroll_area_reset(&link->commands, panel, false);
	if (!step)
		ssd1306_add_pump_on(&link->commands, panel, true);

	err = ssd1306_link_rewrite(link, &piece);
	if (err)
		return err;

	if (last && blind)
		ssd1306_add_display(&link->commands, true);

	return ssd1306_link_send(link, 0);
}

int ssd1306_send_off(struct ssd1306_link *link, bool keep_pump)
{
	/* A chip that waits for an argument would take "off" for one, and stay lit. */
	ssd1306_add_resync(&link->commands, link->panel, link->bus->nop);
	ssd1306_add_display(&link->commands, false);
	if (!keep_pump)
		ssd1306_add_pump_off(&link->commands, link->panel);

	return ssd1306_link_send(link, 0);
}
