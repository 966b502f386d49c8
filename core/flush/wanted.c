// SPDX-License-Identifier: GPL-2.0-only
/*
 * Editing what a panel should show, and waiting until it does. Nothing else writes to
 * flush->wanted. An edit replaces any that has not been sent, so a fast writer builds no
 * backlog, and gives a ticket that the worker completes.
 */

#include <linux/string.h>

#include "core/flush/wanted.h"

#define LONGEST_WAIT	(3 * HZ)

struct ssd1306_controls ssd1306_wanted_controls(struct ssd1306_flush *flush)
{
	struct ssd1306_controls controls;

	mutex_lock(&flush->lock);
	controls = flush->wanted.controls;
	mutex_unlock(&flush->lock);

	return controls;
}

static bool may_be_lit(const struct ssd1306_wanted *wanted)
{
	return wanted->boot_picture || ssd1306_wants_light(wanted);
}

/* A panel that was dark and stays so needs no worker. */
static void submit_edit(struct ssd1306_flush *flush, bool was_lit, bool awaited)
{
	flush->edited_at = ktime_get();
	if (!was_lit && !may_be_lit(&flush->wanted))
		return;

	WRITE_ONCE(flush->edits, flush->edits + 1);
	WRITE_ONCE(flush->awaited, awaited);
	ssd1306_flush_queue(flush);
}

static bool render(struct ssd1306_flush *flush, const struct ssd1306_canvas *canvas,
		   const struct drm_rect *rect)
{
	struct ssd1306_wanted *wanted = &flush->wanted;
	bool changed = ssd1306_canvas_render(canvas, &wanted->controls.tone, rect, &wanted->frame);

	flush->frame_edits += changed;

	return changed;
}

/* A new tone is applied to @canvas. Returns a ticket. */
unsigned long ssd1306_want_controls(struct ssd1306_flush *flush,
				    const struct ssd1306_controls *controls,
				    const struct ssd1306_canvas *canvas)
{
	struct drm_rect all = ssd1306_canvas_rect(canvas);
	struct ssd1306_wanted *wanted = &flush->wanted;
	unsigned long ticket;

	mutex_lock(&flush->lock);
	if (memcmp(&wanted->controls, controls, sizeof(*controls))) {
		bool new_tone = memcmp(&wanted->controls.tone, &controls->tone,
				       sizeof(controls->tone));
		bool was_lit = may_be_lit(wanted);

		wanted->controls = *controls;
		wanted->boot_picture &= controls->chip.brightness && !controls->backlight_off;
		if (new_tone)
			render(flush, canvas, &all);
		submit_edit(flush, was_lit, true);
	}
	ticket = flush->edits;
	mutex_unlock(&flush->lock);

	return ticket;
}

/* Takes @rect of the picture from @canvas. A commit must follow. */
void ssd1306_want_picture(struct ssd1306_flush *flush, const struct ssd1306_canvas *canvas,
			  const struct drm_rect *rect)
{
	mutex_lock(&flush->lock);
	flush->uncommitted |= render(flush, canvas, rect);
	mutex_unlock(&flush->lock);
}

static void commit(struct ssd1306_flush *flush, bool active, bool drawn, bool awaited)
{
	struct ssd1306_wanted *wanted = &flush->wanted;
	bool ends_boot_picture = wanted->boot_picture && (active ? drawn : wanted->active);
	bool was_lit = may_be_lit(wanted);

	if (!flush->uncommitted && !ends_boot_picture && wanted->active == active)
		return;

	wanted->active = active;
	wanted->boot_picture &= !ends_boot_picture;
	flush->uncommitted = false;
	submit_edit(flush, was_lit, awaited);
}

/**
 * ssd1306_wanted_commit - end an update of the picture
 * @flush: the panel
 * @active: a mode is set and not blanked
 * @drawn: a client has drawn, which ends the boot loader's picture as blanking does
 * @awaited: the caller will wait for it, so the worker need not pace it
 *
 * Return: a ticket.
 */
unsigned long ssd1306_wanted_commit(struct ssd1306_flush *flush, bool active, bool drawn,
				    bool awaited)
{
	unsigned long ticket;

	mutex_lock(&flush->lock);
	commit(flush, active, drawn, awaited);
	ticket = flush->edits;
	mutex_unlock(&flush->lock);

	return ticket;
}

/* The same for one that is only drawing, and for which nobody waits. */
void ssd1306_wanted_commit_damage(struct ssd1306_flush *flush)
{
	mutex_lock(&flush->lock);
	commit(flush, flush->wanted.active, true, false);
	mutex_unlock(&flush->lock);
}

static bool ticket_completed(struct ssd1306_flush *flush, unsigned long ticket)
{
	return (long)(READ_ONCE(flush->completed) - ticket) >= 0 || READ_ONCE(flush->stopped);
}

/* Has everything rewritten now, and waits. Returns -EIO if the panel does not answer. */
int ssd1306_want_repair(struct ssd1306_flush *flush)
{
	unsigned long ticket;
	int err;

	mutex_lock(&flush->lock);
	flush->rewrite_all = true;
	ticket = flush->edits + 1;
	WRITE_ONCE(flush->edits, ticket);
	ssd1306_flush_queue(flush);
	mutex_unlock(&flush->lock);

	err = wait_event_interruptible(flush->progress, ticket_completed(flush, ticket));
	if (err)
		return err;

	return ssd1306_flush_state(flush) == SSD1306_FLUSH_LOST ? -EIO : 0;
}

static void wait_for_ticket(struct ssd1306_flush *flush, unsigned long ticket)
{
	wait_event_timeout(flush->progress, ticket_completed(flush, ticket) ||
			   ssd1306_flush_state(flush) == SSD1306_FLUSH_LOST, LONGEST_WAIT);
}

/* Returns once the edit with @ticket is on the glass, or cannot get there for now. */
void ssd1306_wait(struct ssd1306_flush *flush, unsigned long ticket)
{
	ktime_t visible_at;

	wait_for_ticket(flush, ticket);

	mutex_lock(&flush->lock);
	visible_at = flush->state == SSD1306_FLUSH_ON ? flush->visible_at : 0;
	mutex_unlock(&flush->lock);
	ssd1306_sleep_until(visible_at);
}

/* The same for a frame, which also takes a refresh period from the @last one. */
void ssd1306_wait_frame(struct ssd1306_flush *flush, unsigned long ticket, ktime_t last)
{
	struct ssd1306_controls controls = ssd1306_wanted_controls(flush);
	u32 period_us = ssd1306_frame_period_us(ssd1306_flush_panel(flush), &controls.chip);

	ssd1306_wait(flush, ticket);
	ssd1306_sleep_until(ktime_add_us(last, period_us));
}

/* Probe and the backlight wait for nothing, so whoever asks what came of them must. */
void ssd1306_wait_outcome(struct ssd1306_flush *flush)
{
	wait_for_ticket(flush, ssd1306_newest_ticket(flush));
}
