/* SPDX-License-Identifier: GPL-2.0-only */
/* The worker that owns the chip, and decides when it is written to. */

#ifndef SSD1306_FLUSH_H
#define SSD1306_FLUSH_H

#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "flush/link.h"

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
 * @wanted: the newest wish, which replaces any that has not been sent
 * @edits: counts the changes to @wanted; a value of it is a ticket
 * @frame_edits: counts those that changed the picture
 * @edited_at: the time of the last
 * @awaited: somebody waits for it, and keeps the pace
 * @repair: everything is to be rewritten
 * @stopped: the worker must not run
 * @state: as the worker last left the panel
 * @served: the newest ticket that the worker has dealt with
 * @visible_at: the earliest time at which that can be on the glass
 * @progress: woken when any of the last four changes
 * @queue: this panel's own, so that no other can hold it up
 * @work: the worker. The members below are its own, or those of whoever stopped it.
 * @link: the chip
 * @job: its copy of @wanted
 * @placed: that picture as it goes into RAM
 * @frame_shown: the value of @frame_edits that last reached the chip
 * @next_frame_at: the panel cannot show another frame before then
 * @healed_at: the time of the last step of repair
 * @shifted_at: the time of the last shift against burn-in
 * @shift_step: how many there have been
 * @failures: in a row
 * @failures_when_lit: those of them that came before the panel was blanked
 * @retry_at: no attempt is made before then
 * @loss_logged: the log says that the panel is lost
 * @log_limit: on such messages
 * @frames: see Documentation/ABI
 * @errors: likewise
 * @node: in the list of all panels
 */
struct ssd1306_flush {
	struct mutex lock; /* see above */
	struct ssd1306_wanted wanted;
	unsigned long edits;
	unsigned long frame_edits;
	ktime_t edited_at;
	bool awaited;
	bool repair;
	bool stopped;
	enum ssd1306_flush_state state;
	unsigned long served;
	ktime_t visible_at;
	wait_queue_head_t progress;

	struct workqueue_struct *queue;
	struct delayed_work work;
	struct ssd1306_link link;
	struct ssd1306_wanted job;
	struct ssd1306_frame placed;
	unsigned long frame_shown;
	ktime_t next_frame_at;
	ktime_t healed_at;
	ktime_t shifted_at;
	unsigned int shift_step;
	unsigned int failures;
	unsigned int failures_when_lit;
	ktime_t retry_at;
	bool loss_logged;
	struct ratelimit_state log_limit;

	atomic64_t frames;
	atomic64_t errors;
	struct list_head node;
};

int ssd1306_flush_init(struct ssd1306_flush *flush, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel);
unsigned long ssd1306_flush_submit(struct ssd1306_flush *flush,
				   const struct ssd1306_wanted *wanted, bool awaited);
void ssd1306_flush_wait(struct ssd1306_flush *flush, unsigned long ticket);
int ssd1306_flush_repair(struct ssd1306_flush *flush);
void ssd1306_flush_stop(struct ssd1306_flush *flush, bool keep_picture);
void ssd1306_flush_resume(struct ssd1306_flush *flush);

static inline enum ssd1306_flush_state ssd1306_flush_state(const struct ssd1306_flush *flush)
{
	return READ_ONCE(flush->state);
}

static inline u32 ssd1306_frame_period_us(const struct ssd1306_panel *panel,
					  const struct ssd1306_settings *settings)
{
	return DIV_ROUND_UP(1000U * USEC_PER_SEC, ssd1306_refresh_millihz(panel, settings));
}

#endif
