// SPDX-License-Identifier: GPL-2.0-only
/*
 * The thread that takes the stand-in's frames to the output, and so paces the program. A
 * transfer that ends a frame returns when the panel is ready for that frame. The program
 * then draws its next one while this one is on the bus.
 */
#include "run/chip/motion.h"
#include "run/output/light.h"
#include "run/output/output.h"
#include "run/output/painter.h"

#define LOOK_AGAIN_US	G_USEC_PER_SEC

static GThread *thread;
static gint64 least_period_us;

static GMutex lock;		/* guards all below; never held while the panel is waited for */
static GCond has_work, shot_taken;
static struct stand_in stand_in;
static gint64 wakes_at;		/* 0 while the thread is not waiting for work */
static guint64 shots_taken;
static bool giving_back, stopping, dropping_half_frame;

int painter_transfer(struct i2c_msg *messages, int count)
{
	guint64 before;
	int result;

	g_mutex_lock(&lock);
	result = stand_in_transfer(&stand_in, messages, count, g_get_monotonic_time());
	if (stand_in_due(&stand_in) < wakes_at) {
		wakes_at = 0;
		g_cond_signal(&has_work);
	}
	before = shots_taken;
	while (stand_in.has_shot && shots_taken == before && !stopping)
		g_cond_wait(&shot_taken, &lock);
	g_mutex_unlock(&lock);
	return result;
}

/* Return once the panel has it, and no sooner than a period after @began_us. */
static void paint(const struct shot *shot, gint64 began_us)
{
	gint64 left;

	output_show(shot);
	left = began_us + output_period_us() - g_get_monotonic_time();
	if (left > 0)
		g_usleep(left);
	output_wait();
}

static void take_and_paint(struct shot *shot, gint64 now_us)
{
	stand_in_take(&stand_in, shot, now_us);
	shots_taken++;
	g_cond_broadcast(&shot_taken);
	g_mutex_unlock(&lock);
	paint(shot, now_us);
	g_mutex_lock(&lock);
}

static void look_again(const struct shot *last)
{
	g_mutex_unlock(&lock);
	if (output_look_again() && last)
		paint(last, g_get_monotonic_time());
	g_mutex_lock(&lock);
	stand_in.module = output_module();
}

static void give_back(struct shot *last)
{
	giving_back = false;
	for (int kind = 0; kind < CHIP_KINDS; kind++)
		stand_in.chips[kind].look.has_contrast = false;
	last->chip.look.has_contrast = false;
	g_mutex_unlock(&lock);
	light_restore();
	g_mutex_lock(&lock);
}

static void *run_painter(void *unused G_GNUC_UNUSED)
{
	gint64 looks_at = 0, free_at = 0;
	struct shot last;

	g_mutex_lock(&lock);
	while (!stopping) {
		gint64 now = g_get_monotonic_time(), due = MAX(stand_in_due(&stand_in), free_at);

		if (looks_at <= now) {
			look_again(shots_taken ? &last : NULL);
			looks_at = now + LOOK_AGAIN_US;
		} else if (due <= now) {
			take_and_paint(&last, now);
			free_at = now + least_period_us;
		} else if (giving_back && !stand_in.has_shot && !stand_in.frames.pending) {
			give_back(&last);
		} else {
			wakes_at = MIN(due, looks_at);
			g_cond_wait_until(&has_work, &lock, wakes_at);
			wakes_at = 0;
		}
	}
	if (stand_in.has_shot)
		take_and_paint(&last, g_get_monotonic_time());
	if (stand_in.frames.pending && !(stand_in.frames.unfinished && dropping_half_frame))
		take_and_paint(&last, g_get_monotonic_time());
	g_mutex_unlock(&lock);
	return NULL;
}

/* The output must be open. */
void painter_start(const struct settings *settings)
{
	stand_in_init(&stand_in, output_module(), settings->chip);
	stand_in.frames.any_repeat_ends = settings->fps;
	least_period_us = settings->fps ? G_USEC_PER_SEC / settings->fps : 0;
	thread = g_thread_new("painter", run_painter, NULL);
}

/* A program has ended, but the stand-in stays for the next. */
void painter_give_back(void)
{
	g_mutex_lock(&lock);
	giving_back = true;
	g_cond_signal(&has_work);
	g_mutex_unlock(&lock);
}

/* Return once the last picture is on the panel, and its light is as it was. */
void painter_stop(bool drop_half_frame)
{
	g_mutex_lock(&lock);
	stopping = true;
	dropping_half_frame = drop_half_frame;
	g_cond_signal(&has_work);
	g_cond_broadcast(&shot_taken);
	g_mutex_unlock(&lock);
	g_thread_join(thread);
	light_restore();
}
