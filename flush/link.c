// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the chip has been sent, and the writes that make that equal what is
 * wanted. First light, resume, recovery and repair differ only in how much of
 * what was sent is forgotten first.
 */

#include <linux/string.h>

#include "flush/link.h"
#include "flush/sleep.h"

#define SH1106_PUMP_START_MS	100

/* @link->power is set up apart from this; zeroed, it stands for a chip that always has power. */
void ssd1306_link_init(struct ssd1306_link *link, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel)
{
	link->bus = bus;
	link->panel = panel;
	link->planner.rules.columns = panel->chip->columns;
	link->planner.rules.rows = panel->height;
	link->planner.rules.frame_bytes = panel->width *
					  DIV_ROUND_UP(panel->height, SSD1306_PAGE_ROWS);
	link->planner.rules.page_mode_only = !ssd1306_has(panel, SSD1306_HAS_WINDOWS);
}

/* Sends the waiting commands, and then so many bytes of link->data. */
static int send(struct ssd1306_link *link, unsigned int data_count)
{
	struct ssd1306_write write = {
		.commands = link->commands.bytes,
		.command_count = link->commands.length,
		.data = link->data,
		.data_count = data_count,
	};
	ktime_t start;
	int err;

	if (!write.command_count && !data_count)
		return 0;

	link->commands.length = 0;
	start = ktime_get();
	err = link->bus->write(link->bus, &write);
	if (err) {
		link->state = SSD1306_LINK_UNKNOWN;
		link->failure_ms = ktime_ms_delta(ktime_get(), start);
	}

	return err;
}

static int send_plan(struct ssd1306_link *link, const struct ssd1306_plan *plan)
{
	const struct ssd1306_step *step;
	int err;

	ssd1306_ram_follow(&link->ram, plan);
	for (step = plan->steps; step < plan->steps + plan->count; step++) {
		ssd1306_add_step(&link->commands, link->panel, step, plan->start_line);
		err = send(link, ssd1306_step_data(step, &link->ram.frame, link->data));
		if (err)
			return err;
	}

	return 0;
}

/* Writes @window from what was sent, trusting neither start line nor addressing. */
static int rewrite(struct ssd1306_link *link, const struct ssd1306_window *window)
{
	ssd1306_add_start_line(&link->commands, link->ram.start_line);
	ssd1306_pointer_forget(&link->ram.pointer, link->planner.rules.page_mode_only);

	return send_plan(link, ssd1306_plan_rewrite(&link->planner, &link->ram, window));
}

static struct ssd1306_window whole_ram(const struct ssd1306_chip *chip)
{
	return (struct ssd1306_window){
		.columns.last = chip->columns - 1,
		.pages.last = (chip->rows - 1) / SSD1306_PAGE_ROWS,
	};
}

static void add_settings(struct ssd1306_link *link, const struct ssd1306_settings *settings)
{
	struct ssd1306_registers wanted;

	ssd1306_encode_registers(link->panel, settings, &wanted);
	ssd1306_add_changes(&link->commands, &link->registers, &wanted);
}

static void stop_scroll(struct ssd1306_link *link)
{
	ssd1306_add_scroll_stop(&link->commands, link->panel);
	link->scroll.length = 0;

	if (link->narrow_scroll_area && link->panel->height == SSD1306_MAX_ROWS) {
		ssd1306_add_scroll_area_reset(&link->commands, link->panel);
		link->narrow_scroll_area = false;
	}
}

/* Gets the attention of a chip in any state, and forgets its registers. */
static int start_over(struct ssd1306_link *link, bool from_dark)
{
	if (from_dark) {
		int err;

		link->state = SSD1306_LINK_UNKNOWN;
		err = ssd1306_power_up(&link->power);
		if (err)
			return err;
	}

	ssd1306_add_resync(&link->commands, link->panel);
	stop_scroll(link);
	if (from_dark) {
		ssd1306_add_off(&link->commands, link->panel);
		ssd1306_add_scroll_area_reset(&link->commands, link->panel);
		link->narrow_scroll_area = false;
		link->ram.start_line = 0;
	}
	memset(&link->registers, 0, sizeof(link->registers));

	return 0;
}

static int light(struct ssd1306_link *link, bool from_dark)
{
	const struct ssd1306_panel *panel = link->panel;
	int err;

	ssd1306_add_pump_on(&link->commands, panel, !from_dark);
	if (from_dark && panel->chip->pump == SSD1306_PUMP_SINO_WEALTH && !panel->external_vcc) {
		err = send(link, 0);
		if (err)
			return err;
		ssd1306_sleep_until(ktime_add_ms(ktime_get(), SH1106_PUMP_START_MS));
	}

	ssd1306_add_on(&link->commands);
	err = send(link, 0);
	if (err)
		return err;

	link->state = SSD1306_LINK_LIT;
	if (from_dark)
		link->lit_at = ktime_add_ms(ktime_get(), panel->chip->light_ms);

	return 0;
}

static void set_rules(struct ssd1306_link *link, const struct ssd1306_controls *controls)
{
	struct ssd1306_plan_rules *rules = &link->planner.rules;

	if (link->bus->cap_transfers)
		link->bus->cap_transfers(link->bus, controls->max_transfer);
	rules->prices = link->bus->prices;

	/* Zoom and scroll are described in rows of RAM, which must be those of the glass. */
	rules->move_start_line = controls->start_line_scroll && !controls->chip.zoom &&
				 !controls->chip.scroll && !link->narrow_scroll_area;
}

/* RAM must not be touched during a scroll, so any change has to stop it. */
static bool scroll_must_stop(struct ssd1306_link *link, const struct ssd1306_frame *frame,
			     const struct ssd1306_commands *scroll)
{
	if (!link->scroll.length)
		return false;

	return scroll->length != link->scroll.length ||
	       memcmp(scroll->bytes, link->scroll.bytes, scroll->length) ||
	       ssd1306_plan_frame(&link->planner, &link->ram, frame)->count;
}

static int send_frame(struct ssd1306_link *link, const struct ssd1306_frame *frame, bool whole)
{
	const struct ssd1306_plan_rules *rules = &link->planner.rules;
	struct ssd1306_window window = whole_ram(link->panel->chip);
	const struct ssd1306_plan *plan;

	if (whole) {
		ssd1306_ram_show(&link->ram, rules, frame,
				 rules->move_start_line ? link->ram.start_line : 0);
		return rewrite(link, &window);
	}

	plan = ssd1306_plan_frame(&link->planner, &link->ram, frame);
	ssd1306_ram_show(&link->ram, rules, frame, plan->start_line);

	return send_plan(link, plan);
}

/**
 * ssd1306_link_show - light the panel if need be, and send what has changed
 * @link: the chip
 * @frame: the picture, placed as in RAM with the start line at 0
 * @controls: with a brightness above 0
 *
 * Return: 0, or an error after which the next call starts from nothing.
 */
int ssd1306_link_show(struct ssd1306_link *link, const struct ssd1306_frame *frame,
		      const struct ssd1306_controls *controls)
{
	bool from_dark = link->state == SSD1306_LINK_OFF || link->state == SSD1306_LINK_UNKNOWN;
	bool afresh = link->state != SSD1306_LINK_LIT;
	struct ssd1306_commands scroll = { };
	bool whole = afresh;
	int err;

	set_rules(link, controls);
	ssd1306_add_scroll(&scroll, link->panel, &controls->chip);

	if (afresh) {
		err = start_over(link, from_dark);
		if (err)
			return err;
	} else if (scroll_must_stop(link, frame, &scroll)) {
		stop_scroll(link);
		whole = true;
	}

	add_settings(link, &controls->chip);
	err = send_frame(link, frame, whole);
	/* Repair leaves a scrolling panel dark after a brown-out, so this is the chance. */
	if (!err && whole)
		err = light(link, from_dark);
	if (err)
		return err;

	if (scroll.length && !link->scroll.length) {
		ssd1306_add_scroll(&link->commands, link->panel, &controls->chip);
		link->scroll = scroll;
		link->narrow_scroll_area |= ssd1306_scrolls_vertically(&controls->chip);
	}

	return send(link, 0);
}

/* Forgets the registers, but for those whose rewriting could disturb an animation. */
static void doubt_registers(struct ssd1306_link *link, const struct ssd1306_settings *settings)
{
	unsigned int i;

	for (i = 0; i < SSD1306_REG_COUNT; i++)
		if (!settings->fade || (i != SSD1306_REG_FADE && i != SSD1306_REG_CONTRAST))
			link->registers.value[i].length = 0;
}

/**
 * ssd1306_link_heal - rewrite the settings and one piece of RAM
 * @link: a chip that shows what it was last asked to
 * @controls: those that it was last given
 *
 * Each step stands on its own, so everything is right one round after a fault,
 * wherever in the round that fell. "Display on" goes out only once a round,
 * since after a brown-out it lights whatever is still wrong in RAM.
 *
 * Return: 0, or the bus's error.
 */
int ssd1306_link_heal(struct ssd1306_link *link, const struct ssd1306_controls *controls)
{
	struct ssd1306_window piece = whole_ram(link->panel->chip);
	unsigned int half = link->panel->chip->columns / 2;
	unsigned int step = link->heal_step;
	int err;

	doubt_registers(link, &controls->chip);
	add_settings(link, &controls->chip);

	/* Where the scroll has got to is not known, so RAM cannot be rewritten. */
	if (link->scroll.length)
		return send(link, 0);

	/* A corrupted byte may have started one. */
	ssd1306_add_scroll_stop(&link->commands, link->panel);
	/* Or narrowed the area that the start line must stay within. */
	if (!step && link->panel->height == SSD1306_MAX_ROWS)
		ssd1306_add_scroll_area_reset(&link->commands, link->panel);

	piece.pages.first = step / 2 % ssd1306_span_length(piece.pages);
	piece.pages.last = piece.pages.first;
	piece.columns.first = step % 2 * half;
	piece.columns.last = piece.columns.first + half - 1;
	err = rewrite(link, &piece);
	if (err)
		return err;

	link->heal_step = (step + 1) % SSD1306_HEAL_STEPS;

	return link->heal_step ? 0 : light(link, false);
}

/* Makes the next ssd1306_link_show() send everything, without going dark. */
void ssd1306_link_doubt(struct ssd1306_link *link)
{
	if (link->state == SSD1306_LINK_LIT)
		link->state = SSD1306_LINK_DOUBTED;
}

/* Asks whether a panel that has been gone is back. If so, it has just got power. */
int ssd1306_link_knock(struct ssd1306_link *link)
{
	int err;

	err = ssd1306_power_up(&link->power);
	if (err)
		return err;

	ssd1306_add_resync(&link->commands, link->panel);
	err = send(link, 0);
	if (!err)
		ssd1306_power_returned(&link->power);

	return err;
}

static void cut_power(struct ssd1306_link *link)
{
	ssd1306_power_down(&link->power);
	link->state = SSD1306_LINK_OFF;
}

/* On an error the panel keeps its power, so that the caller can try again. */
int ssd1306_link_turn_off(struct ssd1306_link *link)
{
	int err;

	if (link->power.on) {
		/* Nothing follows that would mend it if this were taken for an argument. */
		ssd1306_add_resync(&link->commands, link->panel);
		ssd1306_add_off(&link->commands, link->panel);
		err = send(link, 0);
		if (err)
			return err;
	}

	cut_power(link);

	return 0;
}

/* Turns off a chip that cannot be told to, as far as its other pins allow. */
void ssd1306_link_abandon(struct ssd1306_link *link)
{
	if (link->power.on)
		ssd1306_power_reset(&link->power);
	cut_power(link);
}
