// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lets the system suspend. The kernel cannot freeze a program that waits for CUSE, and may
 * freeze the server first, so programs must be out of their calls before it begins. It gives no
 * warning, but whoever suspends must open /sys/power/state, and a lease on that file makes the
 * open() wait for us.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "lib/files.h"
#include "run/bus/callers.h"
#include "run/process/suspend.h"

#define STEP_US		20000
/* A minute awake, after which the file is taken to be open for good. */
#define MOST_STEPS	3000

static int state;

/* This fails while the file is open for writing, or about to be. */
static bool take_lease(void)
{
	return !fcntl(state, F_SETLEASE, F_RDLCK);
}

/* Return whether the lease is ours again. The callers go on as this thread ends. */
static void *pause_for_suspend(void *unused G_GNUC_UNUSED)
{
	bool caller_suspends;

	callers_pause();
	caller_suspends = take_lease();
	fcntl(state, F_SETLEASE, F_UNLCK);
	for (int step = 0; step < MOST_STEPS && !caller_suspends; step++) {
		g_usleep(STEP_US);
		if (take_lease())
			return GINT_TO_POINTER(true);
		callers_pause();
	}
	return GINT_TO_POINTER(false);
}

static void *watch(void *unused G_GNUC_UNUSED)
{
	sigset_t broken;
	int number;

	sigemptyset(&broken);
	sigaddset(&broken, SIGIO);
	for (;;) {
		bool has_lease = take_lease();

		if (!has_lease && errno != EAGAIN)
			return NULL;
		while (has_lease && !sigwait(&broken, &number))
			has_lease = g_thread_join(g_thread_new("pause", pause_for_suspend, NULL));
		g_usleep(G_USEC_PER_SEC);
	}
}

/* systemd freezes users' sessions first, and we must be awake to give the lease up. */
static bool leave_session(void)
{
	g_autofree char *groups = attribute_read("/proc/self", "cgroup");

	return !groups || !strstr(groups, "0::/user.slice/") ||
	       attribute_write("/sys/fs/cgroup", "cgroup.procs", "0");
}

/* SIGIO must be blocked. */
void suspend_watch(void)
{
	g_autofree char *states = attribute_read("/sys/power", "state");

	if (!states || !*states || !leave_session())
		return;
	state = open("/sys/power/state", O_RDONLY | O_CLOEXEC);
	g_thread_unref(g_thread_new("suspend", watch, NULL));
}
