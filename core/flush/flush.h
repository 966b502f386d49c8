/* SPDX-License-Identifier: GPL-2.0-only */
/* The worker that owns the chip, and decides when it is written to. */

#ifndef SSD1306_FLUSH_H
#define SSD1306_FLUSH_H

#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "core/link/health.h"

enum ssd1306_flush_state {
	SSD1306_FLUSH_BLANKED,
	SSD1306_FLUSH_BOOT,
	SSD1306_FLUSH_ON,
	SSD1306_FLUSH_IDLE,
	SSD1306_FLUSH_LOST,
};

/**
 * struct ssd1306_flush - the worker and what it shares
 * @lock: guards the members down to @progress; never held across a transfer
 * @wanted: the newest request, which replaces any that has not been sent
 * @edits: counts the changes to @wanted; a value of it is a ticket
 * @frame_edits: counts those that changed the picture
 * @edited_at: the time of the last change
 * @awaited: the caller waits for that change and paces itself, so the worker need not
 * @rewrite_all: everything is to be rewritten
 * @stopped: the worker must not run
 * @state: as the worker last left the panel
 * @status_read: whether it could read the chip then
 * @loss_logged: the log says that the panel is lost
 * @log_limit: on such messages
 * @completed: the newest ticket that the worker has dealt with
 * @visible_at: the earliest time at which that can be on the glass
 * @progress: woken when @stopped, @state or @completed changes
 * @watchdog: is pending while the worker runs, to notice a bus that hangs
 * @seen_transfers: the bus's count, when the watchdog last looked
 * @stalls: how often in a row that had not moved
 * @queue: this panel's own, so that no other can hold it up
 * @work: the worker. The members below belong to it, or to the thread that stopped it.
 * @health: the chip
 * @power: its other pins
 * @sh1106_logged: the log says that it is not what it is described as
 * @frame_shown: the value of @frame_edits that last reached the chip
 * @next_frame_at: the panel cannot show another frame before then
 * @shifted_at: the time of the last shift against burn-in; 0 if shifting is off
 * @shifts: how many there have been
 * @frames: counts the frames that reached the chip, for debugfs
 * @errors: counts the attempts that failed, for debugfs
 * @node: in the list of all panels
 */
struct ssd1306_flush {
	struct mutex lock; /* see above */
	struct ssd1306_wanted wanted;
	unsigned long edits;
	unsigned long frame_edits;
	ktime_t edited_at;
	bool awaited;
	bool rewrite_all;
	bool stopped;
	enum ssd1306_flush_state state;
	const char *status_read;
	bool loss_logged;
	struct ratelimit_state log_limit;
	unsigned long completed;
	ktime_t visible_at;
	wait_queue_head_t progress;

	struct delayed_work watchdog;
	s64 seen_transfers;
	unsigned int stalls;

	struct workqueue_struct *queue;
	struct delayed_work work;
	struct ssd1306_health health;
	struct ssd1306_power power;
	bool sh1106_logged;
	unsigned long frame_shown;
	ktime_t next_frame_at;
	ktime_t shifted_at;
	unsigned int shifts;

	atomic64_t frames;
	atomic64_t errors;
	struct list_head node;
};

int ssd1306_flush_init(struct ssd1306_flush *flush, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel);
unsigned long ssd1306_flush_submit(struct ssd1306_flush *flush,
				   const struct ssd1306_wanted *wanted, bool awaited);
void ssd1306_flush_wait(struct ssd1306_flush *flush, unsigned long ticket);
void ssd1306_flush_settle(struct ssd1306_flush *flush);
int ssd1306_flush_repair(struct ssd1306_flush *flush);
void ssd1306_flush_stop(struct ssd1306_flush *flush, bool keep_picture);
void ssd1306_flush_resume(struct ssd1306_flush *flush);

static inline enum ssd1306_flush_state ssd1306_flush_state(const struct ssd1306_flush *flush)
{
	return READ_ONCE(flush->state);
}

/* What the panel is driven as. That can change whenever it is lit, but stays valid. */
static inline const struct ssd1306_panel *ssd1306_flush_panel(const struct ssd1306_flush *flush)
{
	return READ_ONCE(flush->health.link.panel);
}

#endif
