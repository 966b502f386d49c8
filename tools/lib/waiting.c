// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for input until a time on the monotonic clock, and not for a stopped process. */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "lib/waiting.h"

gint64 now_ms(void)
{
	return g_get_monotonic_time() / 1000;
}

static bool poll_input(int fd, int timeout_ms)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };

	return poll(&input, 1, timeout_ms) > 0;
}

bool has_input(int fd)
{
	return poll_input(fd, 0);
}

/* Return whether input came before the deadline. With fd -1, only wait. */
bool wait_for_input(int fd, gint64 deadline_ms)
{
	/* A signal, such as that of a resized terminal, ends poll() early. */
	for (gint64 left; (left = deadline_ms - now_ms()) > 0;)
		if (poll_input(fd, MIN(left, G_MAXINT)))
			return true;
	return false;
}

/* It allocates nothing, for the sake of signal handlers. */
bool process_is_stopped(pid_t pid)
{
	char path[32], stat[64] = "";
	const char *name_end = NULL;
	int fd;

	snprintf(path, sizeof(path), "/proc/%d/stat", pid);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (read(fd, stat, sizeof(stat) - 1) > 0)
		name_end = strrchr(stat, ')');
	close(fd);
	return name_end && !strncmp(name_end, ") T", 3);
}
