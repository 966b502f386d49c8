// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker that owns the chip. Everybody else only replaces what is wanted, so a
 * fast writer builds no backlog. The worker runs after such a change, at the pace
 * of the panel, and whenever a retry, repair or the care against burn-in is due.
 */

#include <linux/module.h>
#include <linux/slab.h>

#include "core/flush/flush.h"
#include "core/flush/show.h"
#include "core/flush/sleep.h"

#define LONGEST_WAIT		(3 * HZ)

static unsigned int heal_ms = 8000;
static bool heal_ms_chosen;

/* Lets a change of heal_ms reach every panel. */
static LIST_HEAD(panels);
static DEFINE_MUTEX(panels_lock);

/* One run of the worker; the members are copied from struct ssd1306_flush. */
struct pass {
	unsigned long ticket;
	unsigned long frame;
	ktime_t edited_at;
	bool rewrite_all;
	struct ssd1306_schedule schedule;
};

static bool wants_light(const struct ssd1306_wanted *wanted)
{
	return wanted->active && wanted->controls.chip.brightness &&
	       !wanted->controls.backlight_off;
}

static void queue_worker(struct ssd1306_flush *flush)
{
	lockdep_assert_held(&flush->lock);

	if (!flush->stopped)
		mod_delayed_work(flush->queue, &flush->work, 0);
}

static int show_job(struct ssd1306_flush *flush, struct pass *pass)
{
	const struct ssd1306_controls *controls = &flush->job.controls;
	struct ssd1306_shift shift = ssd1306_advance_shift(&flush->burn_in, controls,
							   &pass->schedule);
	bool sends_all = flush->link.state != SSD1306_LINK_LIT;
	int err;

	err = ssd1306_link_show(&flush->link, &flush->job.frame, shift, controls);
	if (!err && sends_all)
		ssd1306_repair_restart(&flush->repair, &flush->link, pass->schedule.now);

	return err;
}

static void count_frame(struct ssd1306_flush *flush, const struct pass *pass)
{
	u32 period_us;

	if (pass->frame == flush->frame_shown)
		return;

	period_us = ssd1306_frame_period_us(flush->link.panel, &flush->job.controls.chip);
	flush->frame_shown = pass->frame;
	flush->next_frame_at = ktime_add_us(pass->schedule.now, period_us);
	atomic64_inc(&flush->frames);
}

static int update_lit_panel(struct ssd1306_flush *flush, struct pass *pass)
{
	struct ssd1306_repair_pace pace = { READ_ONCE(heal_ms), READ_ONCE(heal_ms_chosen) };
	struct ssd1306_link *link = &flush->link;
	int err;

	if (ssd1306_retry_panel_absent(&flush->retry)) {
		err = ssd1306_link_probe(link);
		if (err)
			return err;
	}

	if (pass->rewrite_all)
		ssd1306_link_invalidate(link);
	err = show_job(flush, pass);
	if (err)
		return err;
	count_frame(flush, pass);

	err = ssd1306_repair_run(&flush->repair, link, &flush->job.controls.chip, pace,
				 &pass->schedule);
	if (err || link->state == SSD1306_LINK_LIT)
		return err;

	/* Repair has found that the chip was reset. */
	return show_job(flush, pass);
}

static enum ssd1306_flush_state update_panel(struct ssd1306_flush *flush, struct pass *pass)
{
	bool idle = wants_light(&flush->job) &&
		    ssd1306_dim_if_idle(&flush->job.controls, pass->edited_at, &pass->schedule);
	struct ssd1306_retry *retry = &flush->retry;
	bool lit = wants_light(&flush->job);
	int err;

	if (ssd1306_retry_gives_up(retry, lit))
		ssd1306_link_force_off(&flush->link);

	if (lit || flush->link.state != SSD1306_LINK_OFF) {
		/* A new picture does not hasten a retry; only a request for repair does. */
		if (retry->failures && !pass->rewrite_all &&
		    !ssd1306_timer_expired(&pass->schedule, retry->at))
			return SSD1306_FLUSH_LOST;

		err = lit ? update_lit_panel(flush, pass) : ssd1306_link_turn_off(&flush->link);
		if (err) {
			atomic64_inc(&flush->errors);
			ssd1306_retry_failed(retry, &flush->link, err);
			pass->schedule.next_at = retry->at;
			return SSD1306_FLUSH_LOST;
		}
		ssd1306_retry_succeeded(retry, &flush->link);
	}

	if (idle)
		return SSD1306_FLUSH_IDLE;

	return lit ? SSD1306_FLUSH_ON : SSD1306_FLUSH_BLANKED;
}

static void copy_wanted(struct ssd1306_flush *flush, struct pass *pass)
{
	mutex_lock(&flush->lock);
	flush->job = flush->wanted;
	*pass = (struct pass){
		.ticket = flush->edits,
		.frame = flush->frame_edits,
		.edited_at = flush->edited_at,
		.rewrite_all = flush->rewrite_all,
		.schedule = { .now = ktime_get(), .next_at = KTIME_MAX },
	};
	flush->awaited = false;
	flush->rewrite_all = false;
	mutex_unlock(&flush->lock);
}

static void ssd1306_flush_work(struct work_struct *work)
{
	struct ssd1306_flush *flush = container_of(work, struct ssd1306_flush, work.work);
	enum ssd1306_flush_state state;
	struct pass pass;
	s64 delay_ms = -1;

	/* A frame sent sooner would replace one that the glass has not shown yet. */
	if (!READ_ONCE(flush->awaited))
		ssd1306_sleep_until(flush->next_frame_at);

	copy_wanted(flush, &pass);
	state = update_panel(flush, &pass);

	mutex_lock(&flush->lock);
	flush->visible_at = flush->link.lit_at;
	WRITE_ONCE(flush->state, state);
	WRITE_ONCE(flush->completed, pass.ticket);
	if (pass.schedule.next_at != KTIME_MAX && !flush->stopped) {
		delay_ms = max_t(s64, ktime_ms_delta(pass.schedule.next_at, ktime_get()) + 1, 0);
		queue_delayed_work(flush->queue, &flush->work, msecs_to_jiffies(delay_ms));
	}
	mutex_unlock(&flush->lock);

	if (delay_ms >= 0)
		dev_dbg(flush->link.bus->dev, "next run in %lld ms\n", delay_ms);
	wake_up_all(&flush->progress);
}

/**
 * ssd1306_flush_submit - replace what the panel should show
 * @flush: the panel
 * @wanted: is copied
 * @awaited: the caller will wait for it, so it need not be paced here
 *
 * Return: a ticket for ssd1306_flush_wait().
 */
unsigned long ssd1306_flush_submit(struct ssd1306_flush *flush,
				   const struct ssd1306_wanted *wanted, bool awaited)
{
	unsigned long ticket;
	bool new_frame;

	mutex_lock(&flush->lock);
	new_frame = memcmp(&flush->wanted.frame, &wanted->frame, sizeof(wanted->frame));
	if (new_frame || flush->wanted.active != wanted->active ||
	    memcmp(&flush->wanted.controls, &wanted->controls, sizeof(wanted->controls))) {
		/* A blanked panel needs no worker for a new picture. */
		bool matters = wants_light(&flush->wanted) || wants_light(wanted);

		flush->wanted = *wanted;
		flush->frame_edits += new_frame;
		flush->edited_at = ktime_get();
		if (matters) {
			flush->edits++;
			WRITE_ONCE(flush->awaited, awaited);
			queue_worker(flush);
		}
	}
	ticket = flush->edits;
	mutex_unlock(&flush->lock);

	return ticket;
}

static bool ticket_completed(struct ssd1306_flush *flush, unsigned long ticket)
{
	return (long)(READ_ONCE(flush->completed) - ticket) >= 0 || READ_ONCE(flush->stopped);
}

/* Returns once the edit with @ticket is on the glass, or cannot get there for now. */
void ssd1306_flush_wait(struct ssd1306_flush *flush, unsigned long ticket)
{
	ktime_t visible_at;

	wait_event_timeout(flush->progress, ticket_completed(flush, ticket) ||
			   ssd1306_flush_state(flush) == SSD1306_FLUSH_LOST, LONGEST_WAIT);

	mutex_lock(&flush->lock);
	visible_at = flush->state == SSD1306_FLUSH_ON ? flush->visible_at : 0;
	mutex_unlock(&flush->lock);
	ssd1306_sleep_until(visible_at);
}

/* Probe does not wait for the panel to light, so whoever asks what came of that must. */
void ssd1306_flush_wait_for_light(struct ssd1306_flush *flush)
{
	unsigned long ticket;
	bool lighting;

	mutex_lock(&flush->lock);
	lighting = flush->state == SSD1306_FLUSH_BLANKED && wants_light(&flush->wanted);
	ticket = flush->edits;
	mutex_unlock(&flush->lock);

	if (lighting)
		ssd1306_flush_wait(flush, ticket);
}

/* Rewrites everything now. Returns -EIO if the panel does not answer. */
int ssd1306_flush_repair(struct ssd1306_flush *flush)
{
	unsigned long ticket;
	int err;

	mutex_lock(&flush->lock);
	flush->rewrite_all = true;
	ticket = ++flush->edits;
	queue_worker(flush);
	mutex_unlock(&flush->lock);

	err = wait_event_interruptible(flush->progress, ticket_completed(flush, ticket));
	if (err)
		return err;

	return ssd1306_flush_state(flush) == SSD1306_FLUSH_LOST ? -EIO : 0;
}

/* Returns whether the worker was running. */
static bool halt_worker(struct ssd1306_flush *flush)
{
	bool running;

	mutex_lock(&flush->lock);
	running = !flush->stopped;
	WRITE_ONCE(flush->stopped, true);
	mutex_unlock(&flush->lock);

	wake_up_all(&flush->progress);
	cancel_delayed_work_sync(&flush->work);

	return running;
}

static void final_turn_off(struct ssd1306_flush *flush)
{
	/* There is no later chance, so a single mishap gets a second try. */
	if (ssd1306_link_turn_off(&flush->link) && !flush->retry.failures)
		ssd1306_link_turn_off(&flush->link);
	ssd1306_link_force_off(&flush->link);
}

static void final_update(struct ssd1306_flush *flush, struct pass *pass)
{
	flush->retry.at = 0;
	if (update_panel(flush, pass) != SSD1306_FLUSH_LOST || flush->retry.failures > 1)
		return;

	flush->retry.at = 0;
	update_panel(flush, pass);
}

/**
 * ssd1306_flush_stop - finish with the bus, because the system may cut power
 * @flush: the panel
 * @keep_picture: leave the newest picture lit rather than turning off
 *
 * Nothing is sent afterwards, until ssd1306_flush_resume().
 */
void ssd1306_flush_stop(struct ssd1306_flush *flush, bool keep_picture)
{
	struct pass pass;

	if (!halt_worker(flush))
		return;

	copy_wanted(flush, &pass);
	if (keep_picture && wants_light(&flush->job)) {
		final_update(flush, &pass);
		return;
	}

	final_turn_off(flush);
	ssd1306_power_drain(&flush->link.power);
}

void ssd1306_flush_resume(struct ssd1306_flush *flush)
{
	ssd1306_power_returned(&flush->link.power);
	flush->retry.at = 0;

	mutex_lock(&flush->lock);
	WRITE_ONCE(flush->stopped, false);
	flush->edited_at = ktime_get();
	queue_worker(flush);
	mutex_unlock(&flush->lock);
}

static void free_planner(void *planner)
{
	kvfree(planner);
}

static void flush_release(void *data)
{
	struct ssd1306_flush *flush = data;

	mutex_lock(&panels_lock);
	list_del(&flush->node);
	mutex_unlock(&panels_lock);

	if (halt_worker(flush))
		final_turn_off(flush);
	else
		ssd1306_link_force_off(&flush->link);
	destroy_workqueue(flush->queue);
}

/*
 * The worker ends when the device is unbound. @flush may be used beyond that,
 * to no effect, for as long as its memory lives.
 */
int ssd1306_flush_init(struct ssd1306_flush *flush, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel)
{
	struct ssd1306_planner *planner;
	int err;

	/* It is large, and a small board may have no run of free pages for it. */
	planner = kvzalloc(sizeof(*planner), GFP_KERNEL);
	if (!planner)
		return -ENOMEM;

	err = devm_add_action_or_reset(bus->dev, free_planner, planner);
	if (err)
		return err;

	ssd1306_link_init(&flush->link, bus, panel, planner);
	err = ssd1306_power_init(&flush->link.power, bus->dev, panel);
	if (err)
		return err;

	mutex_init(&flush->lock);
	init_waitqueue_head(&flush->progress);
	INIT_DELAYED_WORK(&flush->work, ssd1306_flush_work);
	ssd1306_retry_init(&flush->retry);

	flush->queue = alloc_ordered_workqueue("ssd1306-%s", 0, dev_name(bus->dev));
	if (!flush->queue)
		return -ENOMEM;

	mutex_lock(&panels_lock);
	list_add(&flush->node, &panels);
	mutex_unlock(&panels_lock);

	return devm_add_action_or_reset(bus->dev, flush_release, flush);
}

static int heal_ms_set(const char *text, const struct kernel_param *param)
{
	struct ssd1306_flush *flush;
	unsigned int ms;

	if (kstrtouint(text, 0, &ms) ||
	    (ms && (ms < SSD1306_MIN_PERIOD_MS || ms > SSD1306_MAX_PERIOD_MS))) {
		pr_notice("ssd1306: heal_ms is \"%*pE\", but must be 0, or %u to %u\n",
			  min_t(int, strcspn(text, "\n"), 32), text, SSD1306_MIN_PERIOD_MS,
			  SSD1306_MAX_PERIOD_MS);
		return -EINVAL;
	}

	WRITE_ONCE(heal_ms, ms);
	WRITE_ONCE(heal_ms_chosen, true);

	mutex_lock(&panels_lock);
	list_for_each_entry(flush, &panels, node) {
		mutex_lock(&flush->lock);
		queue_worker(flush);
		mutex_unlock(&flush->lock);
	}
	mutex_unlock(&panels_lock);

	return 0;
}

static const struct kernel_param_ops heal_ms_ops = {
	.set = heal_ms_set,
	.get = param_get_uint,
};
module_param_cb(heal_ms, &heal_ms_ops, &heal_ms, 0644);
MODULE_PARM_DESC(heal_ms, "Period of the background repair in ms, 0 for none (default 8000, more on a slow bus)");
