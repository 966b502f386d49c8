// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command's parent. It adopts whatever the command leaves behind, however often that forks,
 * and ends with the last of them. It holds the socket to the server, which thus learns of that.
 */
#include <errno.h>
#include <glib/gstdio.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/report.h"
#include "run/process/reaper.h"
#include "run/process/seccomp.h"
#include "run/process/server.h"

enum input { CHILDREN, SUPERVISOR, SERVER, TRAPS, INPUT_COUNT };

static pid_t command;		/* 0 once it has ended */

/* Return whether any child is left. */
static bool reap(int supervisor)
{
	struct command_report report;
	bool has_news = false;
	int status;
	pid_t child;

	while ((child = waitpid(-1, &status, WNOHANG | WUNTRACED)) > 0) {
		if (child != command)
			continue;
		has_news = true;
		report = (struct command_report){ status, child };
		if (WIFSTOPPED(status))
			continue;
		command = 0;
		prctl(PR_SET_PDEATHSIG, 0);
		setsid();
	}
	report.left_others = !child;
	if (has_news)
		send(supervisor, &report, sizeof(report), MSG_NOSIGNAL);
	return !child;
}

static void pass_signal_on(struct pollfd *supervisor)
{
	int number;

	if (recv(supervisor->fd, &number, sizeof(number), 0) != sizeof(number))
		supervisor->fd = -1;
	else if (command)
		kill(command, number);
}

static void outlast_children(int children, int supervisor, int server, int listener)
{
	struct pollfd inputs[INPUT_COUNT] = {
		[CHILDREN] = { children, POLLIN }, [SUPERVISOR] = { supervisor, POLLIN },
		[SERVER] = { server }, [TRAPS] = { -1, POLLIN },
	};
	struct signalfd_siginfo info;
	struct trap trap;

	while (reap(supervisor)) {
		if (poll(inputs, INPUT_COUNT, -1) <= 0)
			continue;
		while (read(children, &info, sizeof(info)) > 0)
			;
		if (inputs[SUPERVISOR].revents)
			pass_signal_on(&inputs[SUPERVISOR]);
		/* A trapped call that nobody answers would fail, so we take over. */
		if (inputs[SERVER].revents) {
			inputs[SERVER].fd = -1;
			inputs[TRAPS].fd = listener;
		}
		if (inputs[TRAPS].revents & POLLIN && trap_receive(listener, &trap))
			trap_answer(&trap, TRAP_PASS);
	}
}

/* Return the listener, which the server now answers, or -1. */
static int trap_calls(const struct settings *settings, int server_socket)
{
	bool has_lines = false;
	int listener;

	for (const struct wiring *wiring = settings->wirings; wiring; wiring = wiring->next)
		for (enum pin pin = 0; pin < PIN_COUNT; pin++)
			has_lines |= wiring->lines[pin].is_wired;
	listener = seccomp_install(has_lines || gpio_has_buttons());
	if (listener < 0 && has_lines)
		note("cannot stand in for the panel's GPIO lines: %s", errno == EBUSY ?
		     "another oledctl run, or a container, has seccomp's one listener" :
		     "that needs a kernel with CONFIG_SECCOMP_FILTER");
	if (listener >= 0)
		server_give_listener(server_socket, listener);
	return listener;
}

static int watch_children(void)
{
	sigset_t ended;
	int fd;

	sigemptyset(&ended);
	sigaddset(&ended, SIGCHLD);
	fd = signalfd(-1, &ended, SFD_CLOEXEC | SFD_NONBLOCK);
	if (fd < 0 || prctl(PR_SET_CHILD_SUBREAPER, 1))
		die_errno("watch", "the command");
	return fd;
}

/*
 * All signals must be blocked. Return a socket of packets, which gives each command_report and
 * takes the numbers of signals for the command. The command is killed if this process is.
 */
int reaper_start(const struct settings *settings, const sigset_t *mask, int server_socket)
{
	int ends[2], children, listener;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		die_errno("start", *settings->command);
	if (fork_dependent(*settings->command, NULL)) {
		close(ends[1]);
		return ends[0];
	}
	prctl(PR_SET_NAME, "oledctl-reaper");
	close(ends[0]);
	children = watch_children();
	listener = trap_calls(settings, server_socket);
	command = command_start(settings->command, &settings->user, mask);
	let_go_of_terminal();
	g_chdir("/");
	outlast_children(children, ends[1], server_socket, listener);
	_exit(EXIT_SUCCESS);
}
