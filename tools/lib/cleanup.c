// SPDX-License-Identifier: GPL-2.0-only
/* What must be undone however the program ends: by exit(), by die() or by a signal. */
#include <glib.h>
#include <unistd.h>

#include "lib/cleanup.h"

static void (*acts[4])(void);
static size_t count;
static pid_t owner;	/* a forked child undoes nothing of its parent's */

void block_signals(sigset_t *before)
{
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, before);
}

void restore_signals(const sigset_t *before)
{
	sigprocmask(SIG_SETMASK, before, NULL);
}

/* A signal that the program handles itself or ignores, as under nohup, stays so. */
void catch_if_unclaimed(int signal, void (*handler)(int))
{
	struct sigaction before, action = { .sa_handler = handler, .sa_flags = SA_RESTART };

	sigfillset(&action.sa_mask);
	if (!sigaction(signal, NULL, &before) && before.sa_handler == SIG_DFL)
		sigaction(signal, &action, NULL);
}

void cleanup_run(void)
{
	sigset_t mask;

	block_signals(&mask);
	while (count && getpid() == owner)
		acts[--count]();
	restore_signals(&mask);
}

static void end_by_signal(int number)
{
	cleanup_run();
	signal(number, SIG_DFL);
	raise(number);
}

/* The act may run in a signal handler, so it can use only what is safe there. */
void cleanup_add(void (*act)(void))
{
	static const int fatal[] = {
		SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGABRT
	};

	if (owner != getpid())
		count = 0;
	for (size_t i = 0; i < count; i++)
		if (acts[i] == act)
			return;
	g_assert(count < G_N_ELEMENTS(acts));
	if (!owner)
		atexit(cleanup_run);
	owner = getpid();
	acts[count++] = act;
	for (size_t i = 0; i < G_N_ELEMENTS(fatal); i++)
		catch_if_unclaimed(fatal[i], end_by_signal);
}
