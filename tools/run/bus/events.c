// SPDX-License-Identifier: GPL-2.0-only
/* read() and poll() on a file of ours that passes on the events of a real one. */
#include <errno.h>
#include <glib.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "run/bus/events.h"

static GMutex lock;
static GHashTable *waiters;	/* by their source */
static int sources;		/* an epoll of those */

static void wake(fuse_req_t request G_GNUC_UNUSED, void *interrupt)
{
	eventfd_write(*(int *)interrupt, 1);
}

/* Return 0, or minus an errno if a signal has come for the caller. */
static int wait_for_event(fuse_req_t request, int source)
{
	struct pollfd inputs[] = { { eventfd(0, EFD_CLOEXEC), POLLIN }, { source, POLLIN } };

	if (inputs[0].fd < 0)
		return -errno;
	fuse_req_interrupt_func(request, wake, &inputs[0].fd);
	poll(inputs, G_N_ELEMENTS(inputs), -1);
	fuse_req_interrupt_func(request, NULL, NULL);
	close(inputs[0].fd);
	return inputs[0].revents ? -EINTR : 0;
}

/* Return the size or minus an errno. */
int events_read(fuse_req_t request, int source, void *bytes, size_t size, bool at_once)
{
	for (;;) {
		int result = source < 0 ? -1 : read(source, bytes, size);

		if (result < 0)
			result = source < 0 ? -EAGAIN : -errno;
		if (result != -EAGAIN || at_once)
			return result;
		result = wait_for_event(request, source);
		if (result)
			return result;
	}
}

/* It tells of every event, for a program whose own epoll is edge-triggered. */
static void *notify_waiters(void *unused G_GNUC_UNUSED)
{
	for (;;) {
		struct fuse_pollhandle *waiter;
		struct epoll_event event;

		if (epoll_wait(sources, &event, 1, -1) != 1)
			continue;
		g_mutex_lock(&lock);
		waiter = g_hash_table_lookup(waiters, GINT_TO_POINTER(event.data.fd));
		if (waiter)
			fuse_lowlevel_notify_poll(waiter);
		g_mutex_unlock(&lock);
	}
	return NULL;
}

static void add_waiter(int source, struct fuse_pollhandle *waiter)
{
	struct epoll_event wanted = { EPOLLIN | EPOLLET, { .fd = source } };

	g_mutex_lock(&lock);
	if (!waiters) {
		waiters = g_hash_table_new_full(NULL, NULL, NULL,
						(GDestroyNotify)fuse_pollhandle_destroy);
		sources = epoll_create1(EPOLL_CLOEXEC);
		g_thread_unref(g_thread_new("events", notify_waiters, NULL));
	}
	if (g_hash_table_insert(waiters, GINT_TO_POINTER(source), waiter))
		epoll_ctl(sources, EPOLL_CTL_ADD, source, &wanted);
	g_mutex_unlock(&lock);
}

/* Return what is ready now. It takes @waiter, which may be NULL. */
unsigned int events_poll(int source, struct fuse_pollhandle *waiter)
{
	struct pollfd input = { source, POLLIN | POLLRDNORM };

	if (waiter && source >= 0)
		add_waiter(source, waiter);
	else
		fuse_pollhandle_destroy(waiter);
	poll(&input, 1, 0);
	return input.revents;
}

/* Call it before the source is closed. */
void events_forget(int source)
{
	g_mutex_lock(&lock);
	if (waiters && g_hash_table_remove(waiters, GINT_TO_POINTER(source)))
		epoll_ctl(sources, EPOLL_CTL_DEL, source, NULL);
	g_mutex_unlock(&lock);
}
