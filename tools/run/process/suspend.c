// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lets the system suspend. The kernel cannot freeze a program that waits for CUSE, and may
 * freeze the server first, so programs must be out of their calls before it begins. It gives no
 * warning, but whoever suspends must open /sys/power/state, and a lease on that file makes the
 * open() wait for us. Linux 7 has no leases in sysfs. There we hear of the open() through
 * inotify, and have only as long as the kernel takes to sync its file systems.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/waiting.h"
#include "run/bus/callers.h"
#include "run/process/suspend.h"

#define STATE		"/sys/power/state"
#define STEP_US		20000
/* After so many seconds awake it is taken to be open for good. Any user can open it to read. */
#define WRITER_SECONDS	60
#define OPENER_SECONDS	5

static int state, events;

/* Return whether the suspend was over in time. Callers that come meanwhile are paused too. */
static bool pause_until(bool (*is_over)(void), int seconds)
{
	for (int step = 0; step < seconds * (G_USEC_PER_SEC / STEP_US); step++) {
		callers_pause();
		g_usleep(STEP_US);
		if (is_over())
			return true;
	}
	return false;
}

/* The callers go on as the thread that has paused them ends. */
static bool in_new_thread(GThreadFunc pause)
{
	return g_thread_join(g_thread_new("pause", pause, NULL));
}

/* This fails while the file is open for writing, or about to be. */
static bool take_lease(void)
{
	/* The signal would otherwise go to this thread, which may have ended by then. */
	fcntl(state, F_SETOWN, getpid());
	return !fcntl(state, F_SETLEASE, F_RDLCK);
}

/* Return whether the lease is ours again. */
static void *pause_and_yield_lease(void *unused G_GNUC_UNUSED)
{
	bool caller_suspends;

	callers_pause();
	caller_suspends = take_lease();
	fcntl(state, F_SETLEASE, F_UNLCK);
	return GINT_TO_POINTER(!caller_suspends && pause_until(take_lease, WRITER_SECONDS));
}

/* Return if the kernel gives none. */
static void watch_by_lease(void)
{
	sigset_t broken;
	int number;

	sigemptyset(&broken);
	sigaddset(&broken, SIGIO);
	for (;;) {
		bool has_lease = take_lease();

		if (!has_lease && errno != EAGAIN)
			return;
		while (has_lease && !sigwait(&broken, &number))
			has_lease = in_new_thread(pause_and_yield_lease);
		g_usleep(G_USEC_PER_SEC);
	}
}

static bool was_closed_last(void)
{
	struct inotify_event event = {};

	while (has_input(events) && read(events, &event, sizeof(event)) > 0)
		;
	return event.mask & IN_CLOSE;
}

static void *pause_until_closed(void *unused G_GNUC_UNUSED)
{
	return GINT_TO_POINTER(pause_until(was_closed_last, OPENER_SECONDS));
}

static void watch_by_inotify(void)
{
	struct inotify_event event;

	events = inotify_init1(IN_CLOEXEC);
	if (inotify_add_watch(events, STATE, IN_OPEN | IN_CLOSE) < 0)
		return;
	while (read(events, &event, sizeof(event)) > 0)
		if (event.mask & IN_OPEN && !was_closed_last())
			in_new_thread(pause_until_closed);
}

static void *watch(void *unused G_GNUC_UNUSED)
{
	watch_by_lease();
	watch_by_inotify();
	return NULL;
}

/* systemd freezes users' sessions first, and we must be awake for our part. */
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
	state = open(STATE, O_RDONLY | O_CLOEXEC);
	g_thread_unref(g_thread_new("suspend", watch, NULL));
}
