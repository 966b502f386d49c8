// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lighting the chip, showing a picture on it, and turning it off. First light,
 * resume, recovery and a repair by hand differ only in how much of what was sent
 * is invalidated first.
 */

#include <linux/string.h>

#include "core/flush/readback.h"
#include "core/flush/show.h"
#include "core/flush/sleep.h"

#define SINO_WEALTH_PUMP_START_MS	100

static void add_resync(struct ssd1306_link *link)
{
	ssd1306_add_resync(&link->commands, link->panel, link->plain_mode);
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

/* Takes a chip in any state to one in which it is off, and listens. */
static int restart_dark(struct ssd1306_link *link)
{
	int result;

	link->state = SSD1306_LINK_UNKNOWN;
	result = ssd1306_power_up(&link->power);
	if (result)
		return result;

	add_resync(link);
	ssd1306_add_scroll_stop(&link->commands, link->panel);
	link->scroll.length = 0;
	link->ram.start_line = 0;
	ssd1306_add_off(&link->commands, link->panel);

	result = ssd1306_identify_chip(link);
	if (result < 0)
		return result;
	/* The chip that it turned out to be has another command for its pump. */
	if (result)
		ssd1306_add_off(&link->commands, link->panel);

	result = ssd1306_test_status_while_off(link);
	if (result)
		return result;

	if (!link->plain_mode || link->narrow_scroll_area)
		ssd1306_add_scroll_area_reset(&link->commands, link->panel, true);
	link->narrow_scroll_area = false;

	return 0;
}

static int display_on(struct ssd1306_link *link, bool from_dark)
{
	const struct ssd1306_panel *panel = link->panel;
	int err;

	if (from_dark && panel->chip->pump == SSD1306_PUMP_SINO_WEALTH && !panel->external_vcc)
		ssd1306_sleep_until(ktime_add_ms(ktime_get(), SINO_WEALTH_PUMP_START_MS));

	ssd1306_add_on(&link->commands);
	err = ssd1306_link_send(link, 0);
	if (err)
		return err;

	link->state = SSD1306_LINK_LIT;
	if (!from_dark)
		return 0;

	link->lit_at = ktime_add_ms(ktime_get(), panel->chip->light_ms);

	return ssd1306_test_status_while_on(link);
}

static void set_plan_rules(struct ssd1306_link *link, const struct ssd1306_controls *controls)
{
	const struct ssd1306_panel *panel = link->panel;

	link->planner->rules = (struct ssd1306_plan_rules){
		.prices = link->bus->prices,
		.geometry = panel->chip->geometry,
		.scanned_lines = panel->scanned_lines,
		.frame_bytes = panel->width * DIV_ROUND_UP(panel->height, SSD1306_PAGE_ROWS),
		/* Zoom and scroll are described in rows of RAM, so those must stay in place. */
		.move_start_line = controls->start_line_scroll && !link->plain_mode &&
				   !controls->chip.zoom && !controls->chip.scroll &&
				   !link->narrow_scroll_area,
	};
}

static bool picture_differs(struct ssd1306_link *link)
{
	return ssd1306_plan_frame(link->planner, &link->ram, &link->placed)->count;
}

/* RAM must not be touched during a scroll, so any change has to stop it. */
static bool scroll_must_stop(struct ssd1306_link *link, const struct ssd1306_commands *scroll)
{
	if (!link->scroll.length)
		return false;

	return scroll->length != link->scroll.length ||
	       memcmp(scroll->bytes, link->scroll.bytes, scroll->length) || picture_differs(link);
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

	if (!ram_unknown && !link->plain_mode)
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

static int resync(struct ssd1306_link *link, bool from_dark)
{
	memset(&link->registers, 0, sizeof(link->registers));
	if (from_dark)
		return restart_dark(link);

	add_resync(link);
	stop_scroll(link);

	return 0;
}

/**
 * ssd1306_link_show - light the panel if need be, and send what has changed
 * @link: the chip
 * @picture: from column 0 and row 0
 * @shift: against burn-in
 * @controls: with a brightness above 0
 *
 * Return: 0, or an error after which the next call starts from nothing.
 */
int ssd1306_link_show(struct ssd1306_link *link, const struct ssd1306_frame *picture,
		      struct ssd1306_shift shift, const struct ssd1306_controls *controls)
{
	bool from_dark = link->state == SSD1306_LINK_OFF || link->state == SSD1306_LINK_UNKNOWN;
	bool send_all = link->state != SSD1306_LINK_LIT;
	struct ssd1306_commands scroll = { };
	struct ssd1306_placement placement;
	int err;

	link->plain_mode = controls->chip.plain_mode;
	if (link->bus->restrict_transfers)
		link->bus->restrict_transfers(link->bus, controls->max_transfer, link->plain_mode);

	/* This may find another chip, so nothing that depends on the chip comes before it. */
	if (send_all) {
		err = resync(link, from_dark);
		if (err)
			return err;
	}

	set_plan_rules(link, controls);
	placement = ssd1306_placement(link->panel);
	ssd1306_place(&link->placed, picture, &placement, shift);
	ssd1306_add_scroll(&scroll, link->panel, &controls->chip);

	if (scroll_must_stop(link, &scroll)) {
		stop_scroll(link);
		send_all = true;
		/* A brown-out during the scroll may have gone unnoticed. */
		if (!ssd1306_status_is_usable(link))
			memset(&link->registers, 0, sizeof(link->registers));
	}

	ssd1306_link_add_settings(link, &controls->chip);
	if (send_all)
		ssd1306_add_pump_on(&link->commands, link->panel, !from_dark);

	err = send_picture(link, send_all);
	if (!err && send_all)
		err = display_on(link, from_dark);
	if (err)
		return err;

	if (scroll.length && !link->scroll.length) {
		ssd1306_add_scroll(&link->commands, link->panel, &controls->chip);
		link->scroll = scroll;
		link->narrow_scroll_area |= ssd1306_scrolls_vertically(&controls->chip);
	}

	return ssd1306_link_send(link, 0);
}

/* Makes the next ssd1306_link_show() send everything, without going dark. */
void ssd1306_link_invalidate(struct ssd1306_link *link)
{
	if (link->state == SSD1306_LINK_LIT)
		link->state = SSD1306_LINK_STALE;
}

/* Asks whether a panel that has been gone is back. If so, it has just got power. */
int ssd1306_link_probe(struct ssd1306_link *link)
{
	int err;

	err = ssd1306_power_up(&link->power);
	if (err)
		return err;

	add_resync(link);
	err = ssd1306_link_send(link, 0);
	if (err)
		return err;

	ssd1306_power_returned(&link->power);
	ssd1306_readback_reset(link);

	return 0;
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
		/* A chip that waits for an argument would take "off" for one, and stay lit. */
		add_resync(link);
		ssd1306_add_off(&link->commands, link->panel);
		err = ssd1306_link_send(link, 0);
		if (err)
			return err;
	}

	cut_power(link);

	return 0;
}

/* Turns off a chip that cannot be told to, as far as its other pins allow. */
void ssd1306_link_force_off(struct ssd1306_link *link)
{
	if (link->power.on)
		ssd1306_power_reset(&link->power);
	cut_power(link);
}
