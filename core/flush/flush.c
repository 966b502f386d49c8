// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker that owns the chip. It runs after an edit of what is wanted, at the pace
 * of the panel, and whenever the state machine or the care against burn-in is due.
 * It gives that machine its thread, its clock and its log.
 */

#include <linux/module.h>
#include <linux/ratelimit.h>
#include <linux/slab.h>

#include "core/flush/flush.h"

/* The bus hangs if no transfer has ended in so many seconds. */
#define HANG_SECONDS		2
#define LOG_INTERVAL		(60 * HZ)
#define LOG_BURST		5

static unsigned int repair_ms = 8000;
static bool repair_ms_chosen;

/* Lets a change of that reach every panel. */
static LIST_HEAD(panels);
static DEFINE_MUTEX(panels_lock);

/* One run of the worker: copies from struct ssd1306_flush, its time, and that of the next. */
struct pass {
	unsigned long ticket;
	unsigned long frame;
	ktime_t edited_at;
	ktime_t now;
	ktime_t next_at;
};

void ssd1306_flush_queue(struct ssd1306_flush *flush)
{
	lockdep_assert_held(&flush->lock);

	if (!flush->stopped)
		mod_delayed_work(flush->queue, &flush->work, 0);
}

/*
 * The kernel's console may be on this panel. A message is then a new picture, which
 * can fail and cause the next message, so messages are rate-limited. If the limit
 * hides a loss that goes on, a later failure logs it.
 */
static bool may_log_loss(struct ssd1306_flush *flush)
{
	lockdep_assert_held(&flush->lock);

	if (flush->loss_logged)
		return false;
	flush->loss_logged = __ratelimit(&flush->log_limit);

	return flush->loss_logged;
}

/* The worker cannot tell of a transfer that never returns. */
static void ssd1306_flush_watchdog(struct work_struct *work)
{
	struct ssd1306_flush *flush = container_of(work, struct ssd1306_flush, watchdog.work);
	struct ssd1306_bus *bus = flush->health.link.bus;
	s64 transfers = atomic64_read(&bus->transfers);

	flush->stalls = transfers == flush->seen_transfers ? flush->stalls + 1 : 0;
	flush->seen_transfers = transfers;
	queue_delayed_work(system_long_wq, &flush->watchdog, HZ);
	if (flush->stalls < HANG_SECONDS)
		return;

	mutex_lock(&flush->lock);
	WRITE_ONCE(flush->state, SSD1306_FLUSH_LOST);
	if (may_log_loss(flush))
		dev_warn(bus->dev, "panel lost: the bus hangs\n");
	mutex_unlock(&flush->lock);
	wake_up_all(&flush->progress);
}

/* Steps the state machine until it rests. */
static void run_machine(struct ssd1306_flush *flush)
{
	struct ssd1306_health *health = &flush->health;
	bool gave_up = ssd1306_readback_breaks_writes(&health->readback), under_way;
	struct ssd1306_bus *bus = health->link.bus;

	flush->stalls = 0;
	flush->seen_transfers = atomic64_read(&bus->transfers);
	queue_delayed_work(system_long_wq, &flush->watchdog, HZ);

	do {
		enum ssd1306_state before = health->state;

		under_way = ssd1306_health_step(health);
		if (health->state != before)
			dev_dbg(bus->dev, "%s -> %s\n", ssd1306_state_name(before),
				ssd1306_state_name(health->state));
		if (health->state != before && health->state == SSD1306_LOST)
			atomic64_inc(&flush->errors);
		if (under_way)
			ssd1306_sleep_until(health->next_at);
	} while (under_way);

	cancel_delayed_work_sync(&flush->watchdog);

	if (!gave_up && ssd1306_readback_breaks_writes(&health->readback))
		dev_info_ratelimited(bus->dev, "a write fails after each read: no longer reading\n");
	if (health->link.panel != health->described && !flush->sh1106_logged) {
		dev_info(bus->dev, "described as ssd1306, but its RAM reads back: driving it as an sh1106\n");
		flush->sh1106_logged = true;
	}
}

/* Returns whether the panel is idle, having lowered the brightness in @controls if so. */
static bool dim_if_idle(struct ssd1306_controls *controls, struct pass *pass)
{
	ktime_t idle_at = ktime_add_ms(pass->edited_at, controls->idle_ms);

	if (!controls->idle_ms)
		return false;

	if (ktime_before(pass->now, idle_at)) {
		pass->next_at = idle_at;
		return false;
	}
	controls->chip.brightness = controls->idle_action == SSD1306_IDLE_DIM ? 1 : 0;

	return true;
}

/* Returns the shift against burn-in that the picture is to have now. */
static struct ssd1306_shift advance_shift(struct ssd1306_flush *flush, struct pass *pass)
{
	const struct ssd1306_controls *controls = &flush->snapshot.controls;
	const struct ssd1306_panel *panel = flush->health.link.panel;
	int reach = controls->shift_pixels;
	struct ssd1306_shift shift = { };

	if (!controls->shift_ms || ssd1306_scrolls(panel, &controls->chip)) {
		flush->shifted_at = 0;
		flush->shifts = 0;
		return shift;
	}

	flush->shifted_at = flush->shifted_at ?: pass->now;
	flush->shifts += ssd1306_period_elapsed(&flush->shifted_at,
						(u64)controls->shift_ms * USEC_PER_MSEC, pass->now);
	pass->next_at = min(pass->next_at, ktime_add_ms(flush->shifted_at, controls->shift_ms));
	if (!controls->shift_sideways)
		return ssd1306_shift_at(flush->shifts, reach);

	/* To and fro along the chip's rows, which is how the colours of glass lie. */
	shift.x = reach - abs((int)((flush->shifts + reach) % (4 * reach)) - 2 * reach);
	if (panel->chip->geometry.scans_columns && panel->transposed)
		swap(shift.x, shift.y);

	return shift;
}

/* The bus is slow, and editors must not wait for it. */
static void take_snapshot(struct ssd1306_flush *flush, struct pass *pass)
{
	struct ssd1306_health *health = &flush->health;

	mutex_lock(&flush->lock);
	flush->snapshot = flush->wanted;
	health->rewrite = flush->rewrite_all;
	health->repair.period_ms = READ_ONCE(repair_ms);
	health->repair.period_chosen = READ_ONCE(repair_ms_chosen);
	*pass = (struct pass){
		.ticket = flush->edits,
		.frame = flush->frame_edits,
		.edited_at = flush->edited_at,
		.now = ktime_get(),
		.next_at = KTIME_MAX,
	};
	flush->awaited = false;
	flush->rewrite_all = false;
	mutex_unlock(&flush->lock);
}

static enum ssd1306_flush_state update_panel(struct ssd1306_flush *flush, struct pass *pass)
{
	struct ssd1306_health *health = &flush->health;
	struct ssd1306_link *link = &health->link;
	struct ssd1306_controls *controls = &flush->snapshot.controls;
	bool idle = ssd1306_wants_light(link->wanted) && dim_if_idle(controls, pass);

	if (ssd1306_wants_light(link->wanted))
		link->shift = advance_shift(flush, pass);

	run_machine(flush);
	if (health->state != SSD1306_ON) {
		pass->next_at = health->next_at;
	} else {
		pass->next_at = min(pass->next_at, health->next_at);
		if (pass->frame != flush->frame_shown) {
			u32 period_us = ssd1306_frame_period_us(link->panel, &controls->chip);

			flush->frame_shown = pass->frame;
			flush->next_frame_at = ktime_add_us(pass->now, period_us);
			atomic64_inc(&flush->frames);
		}
	}

	if (health->state == SSD1306_LOST)
		return SSD1306_FLUSH_LOST;
	if (health->state == SSD1306_BOOT)
		return SSD1306_FLUSH_BOOT;
	if (idle)
		return SSD1306_FLUSH_IDLE;

	return health->state == SSD1306_ON ? SSD1306_FLUSH_ON : SSD1306_FLUSH_BLANKED;
}

static void log_health(struct ssd1306_flush *flush)
{
	const struct ssd1306_health *health = &flush->health;
	struct ssd1306_bus *bus = health->link.bus;

	if (flush->loss_logged && !health->failures) {
		dev_info(bus->dev, "panel is back\n");
		flush->loss_logged = false;
	}

	if (health->state != SSD1306_LOST || !may_log_loss(flush))
		return;

	if (health->error == SSD1306_WENT_DARK)
		dev_warn(bus->dev, "panel lost: it keeps switching itself off, retrying\n");
	else
		dev_warn(bus->dev, "panel lost: no answer %s (%pe), retrying\n", bus->where,
			 ERR_PTR(health->error));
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

	take_snapshot(flush, &pass);
	state = update_panel(flush, &pass);

	mutex_lock(&flush->lock);
	log_health(flush);
	flush->visible_at = flush->health.lit_at;
	WRITE_ONCE(flush->status_read, ssd1306_readback_summary(&flush->health.readback));
	WRITE_ONCE(flush->state, state);
	WRITE_ONCE(flush->completed, pass.ticket);
	if (pass.next_at != KTIME_MAX && !flush->stopped) {
		s64 delay_us = max_t(s64, ktime_us_delta(pass.next_at, ktime_get()), 0);

		delay_ms = DIV_ROUND_UP_ULL(delay_us, USEC_PER_MSEC);
		queue_delayed_work(flush->queue, &flush->work, msecs_to_jiffies(delay_ms));
	}
	mutex_unlock(&flush->lock);

	if (delay_ms >= 0)
		dev_dbg(flush->health.link.bus->dev, "next run in %lld ms\n", delay_ms);
	wake_up_all(&flush->progress);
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

/* There is no later chance, so no pause is kept, and a single mishap gets a second try. */
static void final_update(struct ssd1306_flush *flush, bool keep_picture)
{
	struct ssd1306_health *health = &flush->health;
	struct ssd1306_wanted *wanted = &flush->snapshot;
	unsigned int tries = 0;
	struct pass pass;

	do {
		take_snapshot(flush, &pass);
		wanted->active &= keep_picture;
		wanted->boot_picture &= keep_picture;
		health->repair.period_ms = 0;
		health->rewrite = health->state == SSD1306_LOST;
		update_panel(flush, &pass);
	} while (health->state == SSD1306_LOST && health->failures == 1 && !tries++);

	if (health->state == SSD1306_LOST && !ssd1306_wants_light(wanted))
		ssd1306_health_force_off(health);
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
	if (!halt_worker(flush))
		return;

	final_update(flush, keep_picture);
	ssd1306_sleep_until(flush->power.drained_at);
}

void ssd1306_flush_resume(struct ssd1306_flush *flush)
{
	ssd1306_power_returned(&flush->power, ktime_get());

	mutex_lock(&flush->lock);
	WRITE_ONCE(flush->stopped, false);
	flush->edited_at = ktime_get();
	ssd1306_flush_queue(flush);
	mutex_unlock(&flush->lock);
}

static ktime_t real_time(struct ssd1306_link *link)
{
	return ktime_get();
}

static void flush_release(void *data)
{
	struct ssd1306_flush *flush = data;

	mutex_lock(&panels_lock);
	list_del(&flush->node);
	mutex_unlock(&panels_lock);

	if (halt_worker(flush))
		final_update(flush, false);
	ssd1306_health_force_off(&flush->health);
	destroy_workqueue(flush->queue);
	kvfree(flush->health.link.planner);
}

/*
 * The worker ends when the device is unbound. @flush may be used beyond that,
 * to no effect, for as long as its memory lives.
 */
int ssd1306_flush_init(struct ssd1306_flush *flush, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel, const struct ssd1306_controls *controls)
{
	struct ssd1306_link *link = &flush->health.link;
	int err = -ENOMEM;

	mutex_init(&flush->lock);
	init_waitqueue_head(&flush->progress);
	INIT_DELAYED_WORK(&flush->work, ssd1306_flush_work);
	INIT_DELAYED_WORK(&flush->watchdog, ssd1306_flush_watchdog);
	ratelimit_state_init(&flush->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&flush->log_limit, RATELIMIT_MSG_ON_RELEASE);

	link->bus = bus;
	link->now = real_time;
	link->wanted = &flush->snapshot;
	/* It is large, and a small board may have no run of free pages for it. */
	link->planner = kvzalloc(sizeof(*link->planner), GFP_KERNEL);
	if (!link->planner)
		return -ENOMEM;

	flush->queue = alloc_ordered_workqueue("ssd1306-%s", 0, dev_name(bus->dev));
	if (!flush->queue)
		goto free_planner;

	err = ssd1306_power_init(&flush->power, bus->dev, panel);
	if (err)
		goto destroy_queue;

	ssd1306_health_init(&flush->health, &flush->power, panel);
	flush->status_read = ssd1306_readback_summary(&flush->health.readback);
	flush->state = panel->boot_on ? SSD1306_FLUSH_BOOT : SSD1306_FLUSH_BLANKED;
	flush->wanted.controls = *controls;
	flush->wanted.boot_picture = panel->boot_on;

	mutex_lock(&panels_lock);
	list_add(&flush->node, &panels);
	mutex_unlock(&panels_lock);

	return devm_add_action_or_reset(bus->dev, flush_release, flush);

destroy_queue:
	destroy_workqueue(flush->queue);
free_planner:
	kvfree(link->planner);
	return err;
}

static int repair_ms_set(const char *text, const struct kernel_param *param)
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

	WRITE_ONCE(repair_ms, ms);
	WRITE_ONCE(repair_ms_chosen, true);

	mutex_lock(&panels_lock);
	list_for_each_entry(flush, &panels, node) {
		mutex_lock(&flush->lock);
		ssd1306_flush_queue(flush);
		mutex_unlock(&flush->lock);
	}
	mutex_unlock(&panels_lock);

	return 0;
}

static const struct kernel_param_ops repair_ms_ops = {
	.set = repair_ms_set,
	.get = param_get_uint,
};
module_param_cb(heal_ms, &repair_ms_ops, &repair_ms, 0644);
MODULE_PARM_DESC(heal_ms, "Period of the background repair in ms, 0 for none (default 8000, more on a slow bus)");
