/* SPDX-License-Identifier: GPL-2.0-only */
/* The worker that owns the chip, and decides when it is written to. */

#ifndef SSD1306_FLUSH_H
#define SSD1306_FLUSH_H

#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "core/flush/burn_in.h"
#include "core/flush/repair.h"
#include "core/flush/retry.h"

/**
 * struct ssd1306_wanted - what the panel should show
 * @frame: the picture, from column 0 and row 0
 * @controls: how it is shown
 * @active: a mode is set and not blanked
 */
struct ssd1306_wanted {
	struct ssd1306_frame frame;
	struct ssd1306_controls controls;
	bool active;
};

enum ssd1306_flush_state {
	SSD1306_FLUSH_BLANKED,
	SSD1306_FLUSH_ON,
	SSD1306_FLUSH_IDLE,
	SSD1306_FLUSH_LOST,
};

/**
 * struct ssd1306_flush - the worker and what it shares
 * @lock: guards the members down to @visible_at; never held across a transfer
 * @wanted: the newest request, which replaces any that has not been sent
 * @edits: counts the changes to @wanted; a value of it is a ticket
 * @frame_edits: counts those that changed the picture
 * @edited_at: the time of the last change
 * @awaited: the caller waits for that change and paces itself, so the worker need not
 * @rewrite_all: everything is to be rewritten
 * @stopped: the worker must not run
 * @state: as the worker last left the panel
 * @completed: the newest ticket that the worker has dealt with
 * @visible_at: the earliest time at which that can be on the glass
 * @progress: woken when @stopped, @state or @completed changes
 * @queue: this panel's own, so that no other can hold it up
 * @work: the worker. The members below belong to it, or to the thread that stopped it.
 * @link: the chip
 * @job: its copy of @wanted
 * @frame_shown: the value of @frame_edits that last reached the chip
 * @next_frame_at: the panel cannot show another frame before then
 * @repair: the background repair
 * @burn_in: the shift against burn-in
 * @retry: the run of failures, if there is one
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
	unsigned long completed;
	ktime_t visible_at;
	wait_queue_head_t progress;

	struct workqueue_struct *queue;
	struct delayed_work work;
	struct ssd1306_link link;
	struct ssd1306_wanted job;
	unsigned long frame_shown;
	ktime_t next_frame_at;
	struct ssd1306_repair repair;
	struct ssd1306_burn_in burn_in;
	struct ssd1306_retry retry;

	atomic64_t frames;
	atomic64_t errors;
	struct list_head node;
};

int ssd1306_flush_init(struct ssd1306_flush *flush, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel);
unsigned long ssd1306_flush_submit(struct ssd1306_flush *flush,
				   const struct ssd1306_wanted *wanted, bool awaited);
void ssd1306_flush_wait(struct ssd1306_flush *flush, unsigned long ticket);
void ssd1306_flush_wait_for_light(struct ssd1306_flush *flush);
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
	return READ_ONCE(flush->link.panel);
}

#endif
