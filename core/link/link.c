// SPDX-License-Identifier: GPL-2.0-only
/* What the chip has been sent, and the writes that carry more to it. */

#include <linux/math64.h>
#include <linux/string.h>

#include "core/link/link.h"

/* A shorter write tells more of the adapter's driver than of the bus's clock. */
#define TIMED_WRITE_BYTES	32

/* Tells the bus what the wanted controls mean for it. */
void ssd1306_link_configure_bus(struct ssd1306_link *link)
{
	const struct ssd1306_controls *controls = &link->wanted->controls;
	struct ssd1306_bus *bus = link->bus;

	bus->nop = ssd1306_nop(link->panel, &controls->chip);
	if (bus->restrict_transfers)
		bus->restrict_transfers(bus, controls->max_transfer, controls->chip.plain_mode);
}

static void record_speed(struct ssd1306_link *link, const struct ssd1306_write *write,
			 ktime_t elapsed)
{
	u32 clocks = ssd1306_write_cost(&link->bus->costs, write->command_count, write->data_count);
	u32 sample = clamp_t(u64, div_u64(ktime_to_ns(elapsed), clocks), 1, U32_MAX);
	unsigned int i;

	for (i = SSD1306_SPEED_SAMPLES - 1; i; i--)
		link->clock_ns[i] = link->clock_ns[i - 1] ?: sample;
	link->clock_ns[0] = sample;
}

/*
 * How long so many clocks really take. Firmware often does not say, or says
 * wrong. Waiting for the bus or the processor only adds time, so take the least.
 */
u64 ssd1306_link_time_ns(const struct ssd1306_link *link, u32 clocks)
{
	return (u64)clocks * min3(link->clock_ns[0], link->clock_ns[1], link->clock_ns[2]);
}

static void invalidate_pointer(struct ssd1306_link *link)
{
	ssd1306_pointer_invalidate(&link->ram.pointer, &link->panel->chip->geometry);
	link->commands.may_move_pointer = false;
}

/* Sends the waiting commands, and then so many bytes of link->data. */
int ssd1306_link_send(struct ssd1306_link *link, unsigned int data_count)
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

	if (link->commands.may_move_pointer)
		invalidate_pointer(link);
	link->commands.length = 0;

	start = link->now(link);
	err = link->bus->write(link->bus, &write);
	if (err) {
		link->failure_ms = ktime_ms_delta(link->now(link), start);
		return err;
	}

	if (write.command_count + data_count >= TIMED_WRITE_BYTES)
		record_speed(link, &write, link->now(link) - start);

	return 0;
}

/* Returns the status, or the byte of RAM that has just been addressed, or an error. */
int ssd1306_link_read(struct ssd1306_link *link, bool ram)
{
	u8 bytes[SSD1306_MAX_READ_BYTES];

	/* No datasheet says that even a status read leaves it alone. */
	invalidate_pointer(link);

	/* The first byte after an address is a dummy. */
	return link->bus->read(link->bus, ram, bytes, 1 + ram) ?: bytes[ram];
}

static int send_plan(struct ssd1306_link *link, const struct ssd1306_plan *plan)
{
	const struct ssd1306_step *step;

	ssd1306_ram_follow(&link->ram, plan);
	for (step = plan->steps; step < plan->steps + plan->count; step++) {
		unsigned int count = 0;
		int err;

		ssd1306_add_step(&link->commands, link->panel, step, plan->start_line);
		if (step->has_data)
			count = ssd1306_ram_read(&link->ram.frame, &step->window, link->data);

		err = ssd1306_link_send(link, count);
		if (err)
			return err;
	}

	return 0;
}

/* Sends the bytes in which link->placed differs from what the chip shows. */
int ssd1306_link_send_frame(struct ssd1306_link *link)
{
	const struct ssd1306_plan *plan;

	if (link->commands.may_move_pointer)
		invalidate_pointer(link);

	plan = ssd1306_plan_frame(link->planner, &link->ram, &link->placed);
	ssd1306_ram_show(&link->ram, &link->planner->rules, &link->placed, plan->start_line);

	return send_plan(link, plan);
}

/* Writes @window from link->ram, relying on neither the start line nor the addressing. */
int ssd1306_link_rewrite(struct ssd1306_link *link, const struct ssd1306_window *window)
{
	ssd1306_add_start_line(&link->commands, link->panel, link->ram.start_line);
	invalidate_pointer(link);

	return send_plan(link, ssd1306_plan_rewrite(link->planner, &link->ram, window));
}

/* Queues the registers in which the wanted settings differ from what was sent. */
void ssd1306_link_add_settings(struct ssd1306_link *link)
{
	const struct ssd1306_settings *settings = &link->wanted->controls.chip;
	struct ssd1306_registers wanted;

	link->effects_used |= settings->zoom || settings->fade;
	ssd1306_encode_registers(link->panel, settings, link->effects_used, &wanted);
	ssd1306_add_changes(&link->commands, &link->registers, &wanted);
}

/*
 * The part of the RAM that is kept right. Some modules lack the lines that are not
 * scanned, so those are written only if the start line may bring them into view.
 */
struct ssd1306_window ssd1306_link_used_ram(const struct ssd1306_link *link)
{
	const struct ssd1306_panel *panel = link->panel;
	const struct ssd1306_geometry *geometry = &panel->chip->geometry;
	struct ssd1306_window used = {
		.columns.last = geometry->columns - 1,
		.pages.last = (geometry->rows - 1) / SSD1306_PAGE_ROWS,
	};

	/* Without a datasheet, the width of the RAM is hearsay. */
	if (ssd1306_has(panel, SSD1306_UNDOCUMENTED))
		used.columns = ssd1306_glass_columns(panel);

	if (link->uses_hidden_ram)
		return used;

	if (geometry->scans_columns)
		used.columns.last = panel->scanned_lines - 1;
	else
		used.pages.last = (panel->scanned_lines - 1) / SSD1306_PAGE_ROWS;

	return used;
}
