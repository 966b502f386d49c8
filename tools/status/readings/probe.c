// SPDX-License-Identifier: GPL-2.0-only
/* Asking file systems in threads, so that a mount that hangs stops nothing else. */
#include "lib/cleanup.h"
#include "lib/waiting.h"
#include "status/commands/job.h"
#include "status/readings/probe.h"

/* Most answers come within this, and so are shown by the update that asked. */
#define PROMPT_US 20000

/* It is counted by reference, since a thread that hangs may outlast its owner. */
struct probe {
	void *(*look)(void *question);
	void *question, *answer;
	GAsyncQueue *answers;
	int every_ms;
	gint64 asked_ms;
	bool asking;
};

struct probe *probe_new(void *(*look)(void *question), const void *question, size_t size,
			int every_ms)
{
	struct probe *probe = g_atomic_rc_box_new0(struct probe);

	probe->look = look;
	probe->question = g_memdup2(question, size);
	probe->answers = g_async_queue_new_full(g_free);
	probe->every_ms = every_ms;
	return probe;
}

static void clear_probe(void *data)
{
	struct probe *probe = data;

	g_async_queue_unref(probe->answers);
	g_free(probe->question);
	g_free(probe->answer);
}

void probe_free(struct probe *probe)
{
	if (probe)
		g_atomic_rc_box_release_full(probe, clear_probe);
}

static void *ask(void *data)
{
	struct probe *probe = data;

	g_async_queue_push(probe->answers, probe->look(probe->question));
	probe_free(probe);
	return NULL;
}

static void take(struct probe *probe, void *answer)
{
	if (!answer)
		return;
	g_free(probe->answer);
	probe->answer = answer;
	probe->asking = false;
}

/* Take the answer if it has come, and ask again if that is due. */
void probe_advance(struct probe *probe)
{
	GThread *thread;
	sigset_t mask;

	if (probe->asking)
		take(probe, g_async_queue_try_pop(probe->answers));
	if (probe->asking ||
	    (probe->answer && now_ms() + EARLY_MS - probe->asked_ms < probe->every_ms))
		return;
	probe->asked_ms = now_ms();
	block_signals(&mask);
	thread = g_thread_try_new("oled-probe", ask, g_atomic_rc_box_acquire(probe), NULL);
	restore_signals(&mask);
	if (!thread)
		return probe_free(probe);
	g_thread_unref(thread);
	probe->asking = true;
	take(probe, g_async_queue_timeout_pop(probe->answers, PROMPT_US));
}

bool probe_hangs(const struct probe *probe)
{
	return probe->asking && now_ms() - probe->asked_ms >= PROBE_PATIENCE_MS &&
	       !g_async_queue_length(probe->answers);
}

/* Return the latest answer, or NULL if there is none yet or the file system hangs. */
const void *probe_answer(const struct probe *probe)
{
	return probe_hangs(probe) ? NULL : probe->answer;
}

/* The same, but a file system that hangs leaves its last answer. */
const void *probe_last_answer(const struct probe *probe)
{
	return probe->answer;
}

bool probe_is_pending(const struct probe *probe)
{
	return probe->asking && !probe->answer && !probe_hangs(probe);
}
