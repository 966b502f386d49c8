// SPDX-License-Identifier: GPL-2.0-only
/*
 * A picture over whatever is on the panel. While a DRM client shows a buffer of its own,
 * /dev/fbN is drawn on as ever but not shown, so the other program need not take part.
 * That client is a child process, the keeper, so that it can outlive this one.
 */
#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "graphics/screen/message.h"
#include "graphics/screen/message_keeper.h"
#include "lib/cleanup.h"
#include "lib/report.h"
#include "lib/waiting.h"

static pid_t keeper;
static int to_keeper = -1;

static void start_keeper(const struct panel *panel, bool gives_way)
{
	sigset_t mask;
	int ends[2];

	cleanup_add(message_end);
	fflush(stdout);
	block_signals(&mask);
	keeper = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) ? -1 : fork();
	if (keeper < 0)
		die_errno("start", "a process for the message");
	if (!keeper) {
		close(ends[0]);
		keeper_run(panel, ends[1], gives_way);
	}
	to_keeper = ends[0];
	close(ends[1]);
	restore_signals(&mask);
}

/* Return its wait status. */
static int end_keeper(void)
{
	int status = 0;
	sigset_t mask;

	block_signals(&mask);
	if (to_keeper >= 0) {
		close(to_keeper);
		kill(keeper, SIGTERM);
		kill(keeper, SIGCONT);
		waitpid(keeper, &status, 0);
	}
	to_keeper = -1;
	restore_signals(&mask);
	return status;
}

/*
 * The first picture waits for other messages to end. One that gives way is taken down for each
 * that does not. Return once it shows, with the time at which it got its turn.
 */
gint64 message_show(const struct panel *panel, const struct bitmap *glass, bool gives_way)
{
	ssize_t size = glass->width * glass->height;
	gint64 turn_ms;
	int status;

	do {
		if (to_keeper < 0)
			start_keeper(panel, gives_way);
		if (send(to_keeper, glass->pixels, size, MSG_NOSIGNAL) == size &&
		    recv(to_keeper, &turn_ms, sizeof(turn_ms), MSG_WAITALL) == sizeof(turn_ms))
			return turn_ms;
		status = end_keeper();
	} while (!status);
	/* Unless it was killed, it has said why. */
	if (WIFSIGNALED(status))
		die("the process that showed the message was killed");
	exit(EXIT_FAILURE);
}

/* It is not if it has given way, or if this process has been stopped meanwhile. */
bool message_is_up(void)
{
	return to_keeper >= 0 && !has_input(to_keeper);
}

/* Return once the panel is as it was. This is safe in a signal handler. */
void message_end(void)
{
	end_keeper();
}
