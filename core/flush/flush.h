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

/* The worker and what it shares. */
struct ssd1306_flush {
	/* Guards the members down to progress, and is never held across a transfer. */
	struct mutex lock;
	struct ssd1306_wanted wanted;	/* edited by wanted.c alone */
	unsigned long edits;		/* counts its changes; a value of this is a ticket */
	unsigned long frame_edits;	/* counts those that changed the picture */
	bool uncommitted;		/* the picture has changed, and has no ticket yet */
	ktime_t edited_at;
	bool awaited;			/* the caller paces itself, so the worker need not */
	bool rewrite_all;
	bool stopped;			/* the worker must not run */
	enum ssd1306_flush_state state;	/* as the worker last left the panel */
	const char *status_read;	/* whether it could read the chip then */
	bool loss_logged;
	struct ratelimit_state log_limit;
	unsigned long completed;	/* the newest ticket that the worker has dealt with */
	ktime_t visible_at;		/* the earliest time at which that is on the glass */
	wait_queue_head_t progress;	/* woken when stopped, state or completed changes */

	/* Is pending while the worker runs, to notice a bus that hangs. */
	struct delayed_work watchdog;
	s64 seen_transfers;		/* the bus's count, when it last looked */
	unsigned int stalls;		/* how often in a row that had not moved */

	/* The members below belong to the worker, or to the thread that stopped it. */
	struct workqueue_struct *queue;	/* this panel's own, so no other can hold it up */
	struct delayed_work work;
	struct ssd1306_wanted snapshot;	/* of wanted, for the present run */
	struct ssd1306_health health;
	struct ssd1306_power power;
	bool sh1106_logged;
	unsigned long frame_shown;	/* the value of frame_edits that last reached the chip */
	ktime_t next_frame_at;		/* the panel cannot show another before then */
	ktime_t shifted_at;		/* against burn-in; 0 if shifting is off */
	unsigned int shifts;

	atomic64_t frames;		/* for debugfs: those that reached the chip */
	atomic64_t errors;		/* for debugfs: attempts that failed */
	struct list_head node;		/* in the list of all panels */
};

int ssd1306_flush_init(struct ssd1306_flush *flush, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel, const struct ssd1306_controls *controls);
void ssd1306_flush_queue(struct ssd1306_flush *flush);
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
