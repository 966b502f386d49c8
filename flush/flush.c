// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker that owns the chip, and decides when it is written to: after an
 * edit, for a retry, for a step of repair, and against burn-in. Everybody else
 * only replaces what is wanted, so a fast writer builds no backlog.
 */

#include <linux/module.h>
#include <linux/ratelimit.h>

#include "flush/flush.h"
#include "flush/sleep.h"
#include "picture/place.h"

#define FIRST_RETRY_MS		10
#define SLOWEST_RETRY_MS	1000
/* A failure may hold a shared bus for long, so rest for this multiple of that... */
#define REST_FACTOR		16
/* ...but not for longer than this. */
#define LONGEST_REST_MS		20000
/* After so many failures in a row the panel is taken to be unplugged. */
#define UNPLUGGED_FAILURES	2
/* A blanked panel is to get no traffic, so turning it off is not tried for ever. */
#define TURN_OFF_FAILURES	8
#define LONGEST_WAIT		(3 * HZ)
#define LOG_INTERVAL		(60 * HZ)
#define LOG_BURST		5

static unsigned int heal_ms = 8000;

/* Lets a change of heal_ms reach every panel. */
static LIST_HEAD(panels);
static DEFINE_MUTEX(panels_lock);

/* One run of the worker. */
struct pass {
	unsigned long ticket;
	unsigned long frame;
	ktime_t edited_at;
	bool repair;
	ktime_t now;
	ktime_t next_at;
};

static bool wants_light(const struct ssd1306_wanted *wanted)
{
	return wanted->active && wanted->controls.chip.brightness &&
	       !wanted->controls.backlight_off;
}

static void kick(struct ssd1306_flush *flush)
{
	lockdep_assert_held(&flush->lock);

	if (!flush->stopped)
		mod_delayed_work(flush->queue, &flush->work, 0);
}

/* Whether @moment has come. If not, the worker will run again by then. */
static bool reached(struct pass *pass, ktime_t moment)
{
	if (!ktime_after(moment, pass->now))
		return true;

	pass->next_at = min(pass->next_at, moment);

	return false;
}

/* Whether a job that runs @period_us after *@last is due. Keeps its beat unless far behind. */
static bool due(struct pass *pass, ktime_t *last, u64 period_us)
{
	if (!reached(pass, ktime_add_us(*last, period_us)))
		return false;

	*last = ktime_add_us(*last, period_us);
	if (reached(pass, ktime_add_us(*last, period_us))) {
		*last = pass->now;
		reached(pass, ktime_add_us(*last, period_us));
	}

	return true;
}

/* Returns whether the panel is idle, having dimmed or darkened the job if so. */
static bool apply_idle(struct ssd1306_flush *flush, struct pass *pass)
{
	struct ssd1306_controls *controls = &flush->job.controls;

	if (!controls->idle_ms || !wants_light(&flush->job) ||
	    !reached(pass, ktime_add_ms(pass->edited_at, controls->idle_ms)))
		return false;

	controls->chip.brightness = controls->idle_action == SSD1306_IDLE_DIM ? 1 : 0;

	return true;
}

static struct ssd1306_shift advance_shift(struct ssd1306_flush *flush, struct pass *pass)
{
	const struct ssd1306_controls *controls = &flush->job.controls;

	if (!controls->shift_ms || controls->chip.scroll) {
		flush->shift_step = 0;
		flush->shifted_at = 0;
	} else {
		flush->shifted_at = flush->shifted_at ?: pass->now;
		flush->shift_step += due(pass, &flush->shifted_at,
					 (u64)controls->shift_ms * USEC_PER_MSEC);
	}

	return ssd1306_shift_at(flush->shift_step, controls->shift_pixels);
}

static int show(struct ssd1306_flush *flush, struct pass *pass)
{
	const struct ssd1306_controls *controls = &flush->job.controls;
	u64 heal_us = (u64)READ_ONCE(heal_ms) * USEC_PER_MSEC / SSD1306_HEAL_STEPS;
	struct ssd1306_link *link = &flush->link;
	int err;

	if (flush->failures >= UNPLUGGED_FAILURES) {
		err = ssd1306_link_knock(link);
		if (err)
			return err;
	}

	if (pass->repair)
		ssd1306_link_doubt(link);
	if (link->state != SSD1306_LINK_LIT)
		flush->healed_at = pass->now;

	ssd1306_place(&flush->placed, &flush->job.frame, link->panel, advance_shift(flush, pass));
	err = ssd1306_link_show(link, &flush->placed, controls);
	if (err)
		return err;

	if (pass->frame != flush->frame_shown) {
		flush->frame_shown = pass->frame;
		flush->next_frame_at = ktime_add_us(pass->now,
						    ssd1306_frame_period_us(link->panel,
									    &controls->chip));
		atomic64_inc(&flush->frames);
	}

	if (heal_us && due(pass, &flush->healed_at, heal_us))
		return ssd1306_link_heal(link, controls);

	return 0;
}

/*
 * The console may live on this panel, where a message is a change that can fail
 * in turn. Edits do not hasten a retry, and on a bus that fails again and again
 * the limit ends the exchange. A loss that outlasts the limit is logged late.
 */
static void note_failure(struct ssd1306_flush *flush, struct pass *pass, int err)
{
	const struct ssd1306_bus *bus = flush->link.bus;
	s64 rest_ms = min_t(s64, flush->link.failure_ms * REST_FACTOR, LONGEST_REST_MS);
	s64 retry_ms = min(FIRST_RETRY_MS << min(flush->failures, 8U), SLOWEST_RETRY_MS);

	if (!flush->loss_logged && __ratelimit(&flush->log_limit)) {
		dev_warn(bus->dev, "panel lost: no answer %s (%pe), retrying\n", bus->where,
			 ERR_PTR(err));
		flush->loss_logged = true;
	}

	/* One mishap is no reason to keep the glass wrong for long. */
	if (flush->failures >= UNPLUGGED_FAILURES)
		retry_ms = max(retry_ms, rest_ms);

	atomic64_inc(&flush->errors);
	flush->failures++;
	flush->retry_at = ktime_add_ms(ktime_get(), retry_ms);
	pass->next_at = flush->retry_at;
}

static void note_success(struct ssd1306_flush *flush)
{
	if (flush->loss_logged)
		dev_info(flush->link.bus->dev, "panel is back\n");

	flush->loss_logged = false;
	flush->failures = 0;
	flush->failures_when_lit = 0;
}

static enum ssd1306_flush_state serve(struct ssd1306_flush *flush, struct pass *pass)
{
	bool idle = apply_idle(flush, pass);
	bool lit = wants_light(&flush->job);
	int err;

	if (lit)
		flush->failures_when_lit = flush->failures;
	else if (flush->failures > flush->failures_when_lit + TURN_OFF_FAILURES)
		ssd1306_link_abandon(&flush->link);

	if (lit || flush->link.state != SSD1306_LINK_OFF) {
		if (flush->failures && !pass->repair && !reached(pass, flush->retry_at))
			return SSD1306_FLUSH_LOST;

		err = lit ? show(flush, pass) : ssd1306_link_turn_off(&flush->link);
		if (err) {
			note_failure(flush, pass, err);
			return SSD1306_FLUSH_LOST;
		}
		note_success(flush);
	}

	if (idle)
		return SSD1306_FLUSH_IDLE;

	return lit ? SSD1306_FLUSH_ON : SSD1306_FLUSH_BLANKED;
}

static void take_job(struct ssd1306_flush *flush, struct pass *pass)
{
	mutex_lock(&flush->lock);
	flush->job = flush->wanted;
	*pass = (struct pass){
		.ticket = flush->edits,
		.frame = flush->frame_edits,
		.edited_at = flush->edited_at,
		.repair = flush->repair,
		.now = ktime_get(),
		.next_at = KTIME_MAX,
	};
	flush->awaited = false;
	flush->repair = false;
	mutex_unlock(&flush->lock);
}

static void flush_work_fn(struct work_struct *work)
{
	struct ssd1306_flush *flush = container_of(work, struct ssd1306_flush, work.work);
	enum ssd1306_flush_state state;
	struct pass pass;
	s64 delay_ms = -1;

	/* A frame sent sooner would replace one that the glass has not shown yet. */
	if (!READ_ONCE(flush->awaited))
		ssd1306_sleep_until(flush->next_frame_at);

	take_job(flush, &pass);
	state = serve(flush, &pass);

	mutex_lock(&flush->lock);
	flush->visible_at = flush->link.lit_at;
	WRITE_ONCE(flush->state, state);
	WRITE_ONCE(flush->served, pass.ticket);
	if (pass.next_at != KTIME_MAX && !flush->stopped) {
		delay_ms = max_t(s64, ktime_ms_delta(pass.next_at, ktime_get()) + 1, 0);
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
			kick(flush);
		}
	}
	ticket = flush->edits;
	mutex_unlock(&flush->lock);

	return ticket;
}

static bool served(struct ssd1306_flush *flush, unsigned long ticket)
{
	return (long)(READ_ONCE(flush->served) - ticket) >= 0 || READ_ONCE(flush->stopped);
}

/* Returns once the edit with @ticket is on the glass, or cannot get there for now. */
void ssd1306_flush_wait(struct ssd1306_flush *flush, unsigned long ticket)
{
	ktime_t visible_at;

	wait_event_timeout(flush->progress, served(flush, ticket) ||
			   ssd1306_flush_state(flush) == SSD1306_FLUSH_LOST, LONGEST_WAIT);

	mutex_lock(&flush->lock);
	visible_at = flush->state == SSD1306_FLUSH_ON ? flush->visible_at : 0;
	mutex_unlock(&flush->lock);
	ssd1306_sleep_until(visible_at);
}

/* Rewrites everything now. Returns -EIO if the panel does not answer. */
int ssd1306_flush_repair(struct ssd1306_flush *flush)
{
	unsigned long ticket;
	int err;

	mutex_lock(&flush->lock);
	flush->repair = true;
	ticket = ++flush->edits;
	kick(flush);
	mutex_unlock(&flush->lock);

	err = wait_event_interruptible(flush->progress, served(flush, ticket));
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

static void turn_off_for_good(struct ssd1306_flush *flush)
{
	/* There is no later chance, so a single mishap gets a second try. */
	if (ssd1306_link_turn_off(&flush->link) && !flush->failures)
		ssd1306_link_turn_off(&flush->link);
	ssd1306_link_abandon(&flush->link);
}

static void show_for_good(struct ssd1306_flush *flush, struct pass *pass)
{
	flush->retry_at = 0;
	if (serve(flush, pass) != SSD1306_FLUSH_LOST || flush->failures > 1)
		return;

	flush->retry_at = 0;
	serve(flush, pass);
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

	take_job(flush, &pass);
	if (keep_picture && wants_light(&flush->job)) {
		show_for_good(flush, &pass);
		return;
	}

	turn_off_for_good(flush);
	ssd1306_power_drain(&flush->link.power);
}

void ssd1306_flush_resume(struct ssd1306_flush *flush)
{
	ssd1306_power_returned(&flush->link.power);
	flush->retry_at = 0;

	mutex_lock(&flush->lock);
	WRITE_ONCE(flush->stopped, false);
	flush->edited_at = ktime_get();
	kick(flush);
	mutex_unlock(&flush->lock);
}

static void flush_release(void *data)
{
	struct ssd1306_flush *flush = data;

	mutex_lock(&panels_lock);
	list_del(&flush->node);
	mutex_unlock(&panels_lock);

	if (halt_worker(flush))
		turn_off_for_good(flush);
	else
		ssd1306_link_abandon(&flush->link);
	destroy_workqueue(flush->queue);
}

/*
 * The worker ends when the device is unbound. @flush may be used beyond that,
 * to no effect, for as long as its memory lives.
 */
int ssd1306_flush_init(struct ssd1306_flush *flush, struct ssd1306_bus *bus,
		       const struct ssd1306_panel *panel)
{
	int err;

	ssd1306_link_init(&flush->link, bus, panel);
	err = ssd1306_power_init(&flush->link.power, bus->dev, panel);
	if (err)
		return err;

	mutex_init(&flush->lock);
	init_waitqueue_head(&flush->progress);
	INIT_DELAYED_WORK(&flush->work, flush_work_fn);
	ratelimit_state_init(&flush->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&flush->log_limit, RATELIMIT_MSG_ON_RELEASE);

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

	mutex_lock(&panels_lock);
	list_for_each_entry(flush, &panels, node) {
		mutex_lock(&flush->lock);
		kick(flush);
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
MODULE_PARM_DESC(heal_ms, "Period of the background repair in ms, 0 for none (default 8000)");
