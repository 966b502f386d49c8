// SPDX-License-Identifier: GPL-2.0-only
/* The threads that have called on our devices. */
#include <glib.h>
#include <signal.h>
#include <sys/ptrace.h>
#include <sys/wait.h>

#include "run/bus/callers.h"

/* Those that have ended are forgotten after so many new ones. */
#define SWEEP_EVERY 64

static GMutex lock;
static GHashTable *threads;

static gboolean has_ended(void *thread, void *value G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
	return kill(GPOINTER_TO_INT(thread), 0) != 0;
}

void callers_add(pid_t thread)
{
	static _Thread_local pid_t last;
	static unsigned int added;

	if (thread == last || thread <= 0)
		return;
	last = thread;
	g_mutex_lock(&lock);
	threads = threads ?: g_hash_table_new(NULL, NULL);
	if (g_hash_table_add(threads, GINT_TO_POINTER(thread)) && !(++added % SWEEP_EVERY))
		g_hash_table_foreach_remove(threads, has_ended, NULL);
	g_mutex_unlock(&lock);
}

/*
 * Return once each is outside any call. They go on when the thread that has called this ends.
 * SIGSTOP would be seen by their parents, and would outlast us if we were killed.
 */
void callers_pause(void)
{
	g_autoptr(GList) all = NULL;
	siginfo_t info;

	g_mutex_lock(&lock);
	all = threads ? g_hash_table_get_keys(threads) : NULL;
	g_mutex_unlock(&lock);
	for (const GList *each = all; each; each = each->next) {
		pid_t thread = GPOINTER_TO_INT(each->data);

		if (!ptrace(PTRACE_SEIZE, thread, NULL, NULL) &&
		    !ptrace(PTRACE_INTERRUPT, thread, NULL, NULL))
			waitid(P_PID, thread, &info, WSTOPPED | WEXITED | WNOWAIT | __WALL);
	}
}
