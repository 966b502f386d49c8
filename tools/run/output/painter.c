// SPDX-License-Identifier: GPL-2.0-only
/*
 * The thread that takes the stand-in's frames to the output, and so paces the program. A
 * transfer that ends a frame returns when the panel is ready for that frame. The program
 * then draws its next one while this one is on the bus.
 */
#include "run/chip/motion.h"
#include "run/output/output.h"
#include "run/output/painter.h"

#define LOOK_AGAIN_US	G_USEC_PER_SEC

struct painter {
	GThread *thread;
	struct output *output;
	gint64 least_period_us;
	struct shot last;
	bool has_last;		/* and its program has not left */

	GMutex lock;		/* guards all below; never held while the panel is waited for */
	GCond has_work, shot_taken;
	struct stand_in stand_in;
	gint64 wakes_at;	/* 0 while the thread is not waiting for work */
	guint64 shots_taken;
	bool program_left, stopping, dropping_half_frame;
};

/* Unlock after a call of the program's, once the frame that it has ended is taken. */
static void pace_and_unlock(struct painter *painter)
{
	guint64 before = painter->shots_taken;

	if (stand_in_due(&painter->stand_in) < painter->wakes_at) {
		painter->wakes_at = 0;
		g_cond_signal(&painter->has_work);
	}
	while (painter->stand_in.has_shot && painter->shots_taken == before && !painter->stopping)
		g_cond_wait(&painter->shot_taken, &painter->lock);
	g_mutex_unlock(&painter->lock);
}

/* From I2C. Return 0 or minus an errno. */
int painter_transfer(struct painter *painter, struct i2c_msg *messages, int count)
{
	int result;

	g_mutex_lock(&painter->lock);
	result = stand_in_transfer(&painter->stand_in, messages, count, g_get_monotonic_time());
	pace_and_unlock(painter);
	return result;
}

/* From SPI: bytes at one level of D/C. */
void painter_send(struct painter *painter, bool is_data, const guint8 *bytes, size_t size)
{
	g_mutex_lock(&painter->lock);
	stand_in_send(&painter->stand_in, is_data, bytes, size, g_get_monotonic_time());
	pace_and_unlock(painter);
}

void painter_set_reset(struct painter *painter, bool held)
{
	g_mutex_lock(&painter->lock);
	stand_in_set_reset(&painter->stand_in, held, g_get_monotonic_time());
	pace_and_unlock(painter);
}

bool painter_had_panel(struct painter *painter)
{
	return output_had_panel(painter->output);
}

static void paint(struct painter *painter, bool is_last)
{
	gint64 began_us = g_get_monotonic_time();

	g_mutex_unlock(&painter->lock);
	output_show(painter->output, &painter->last, is_last);
	output_wait(painter->output, began_us);
	g_mutex_lock(&painter->lock);
}

static void take_and_paint(struct painter *painter, bool is_last)
{
	stand_in_take(&painter->stand_in, &painter->last, g_get_monotonic_time());
	painter->has_last = true;
	painter->shots_taken++;
	g_cond_broadcast(&painter->shot_taken);
	paint(painter, is_last);
}

static void fit_to_panel(struct painter *painter)
{
	stand_in_fit(&painter->stand_in, output_module(painter->output),
		     output_had_panel(painter->output));
}

static void look_again(struct painter *painter)
{
	bool is_new;

	g_mutex_unlock(&painter->lock);
	is_new = output_look_again(painter->output);
	g_mutex_lock(&painter->lock);
	fit_to_panel(painter);
	/* Its chip may be another, so the picture is taken anew. */
	if (is_new && painter->shots_taken && !painter->stand_in.frames.pending)
		take_and_paint(painter, !painter->has_last);
}

/* Leave the program's last picture on the panel, and the light to its owner. */
static void end_program(struct painter *painter)
{
	painter->program_left = false;
	stand_in_await_program(&painter->stand_in);
	if (output_due(painter->output) != NEVER)
		paint(painter, true);
	painter->has_last = false;
	g_mutex_unlock(&painter->lock);
	output_release(painter->output);
	g_mutex_lock(&painter->lock);
}

static void *run_painter(void *data)
{
	struct painter *painter = data;
	const struct stand_in *stand_in = &painter->stand_in;
	gint64 looks_at = g_get_monotonic_time() + LOOK_AGAIN_US, free_at = 0;

	g_mutex_lock(&painter->lock);
	while (!painter->stopping) {
		gint64 now = g_get_monotonic_time(), due = MAX(stand_in_due(stand_in), free_at);

		if (looks_at <= now) {
			look_again(painter);
			looks_at = now + LOOK_AGAIN_US;
		} else if (due <= now) {
			take_and_paint(painter, false);
			free_at = now + painter->least_period_us;
		} else if (output_due(painter->output) <= now) {
			paint(painter, false);
		} else if (painter->program_left && !stand_in->has_shot &&
			   !stand_in->frames.pending) {
			end_program(painter);
		} else {
			painter->wakes_at = MIN(MIN(due, looks_at), output_due(painter->output));
			g_cond_wait_until(&painter->has_work, &painter->lock, painter->wakes_at);
			painter->wakes_at = 0;
		}
	}
	if (stand_in->has_shot)
		take_and_paint(painter, false);
	if (stand_in->frames.pending &&
	    !(stand_in->frames.unfinished && painter->dropping_half_frame))
		take_and_paint(painter, false);
	end_program(painter);
	output_save_chips(painter->output, stand_in);
	g_mutex_unlock(&painter->lock);
	return NULL;
}

/* A name of NULL is whichever panel comes. With a socket other than -1, pictures go there. */
struct painter *painter_start(const struct settings *settings, const char *panel_name,
			      int preview_socket)
{
	struct painter *painter = g_new0(struct painter, 1);

	g_mutex_init(&painter->lock);
	g_cond_init(&painter->has_work);
	g_cond_init(&painter->shot_taken);
	painter->least_period_us = settings->fps ? G_USEC_PER_SEC / settings->fps : 0;
	painter->output = output_open(settings, panel_name, preview_socket);
	stand_in_init(&painter->stand_in, output_module(painter->output), settings->chip);
	painter->stand_in.frames.any_repeat_ends = settings->fps;
	output_load_chips(painter->output, &painter->stand_in);
	fit_to_panel(painter);
	painter->thread = g_thread_new("painter", run_painter, painter);
	return painter;
}

/* A program has ended, but the stand-in stays for the next. */
void painter_program_left(struct painter *painter)
{
	g_mutex_lock(&painter->lock);
	painter->program_left = true;
	g_cond_signal(&painter->has_work);
	g_mutex_unlock(&painter->lock);
}

/* Return once the last picture is on the panel, and its light is the owner's. */
void painter_stop(struct painter *painter, bool drop_half_frame)
{
	g_mutex_lock(&painter->lock);
	painter->stopping = true;
	painter->dropping_half_frame = drop_half_frame;
	g_cond_signal(&painter->has_work);
	g_cond_broadcast(&painter->shot_taken);
	g_mutex_unlock(&painter->lock);
	g_thread_join(painter->thread);
}
