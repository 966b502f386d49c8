// SPDX-License-Identifier: GPL-2.0-only
/*
 * The process that the user started. It starts the server and the reaper, stands for the
 * command towards the shell, and shows the preview.
 */
#include <errno.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/cleanup.h"
#include "lib/panel/override.h"
#include "lib/report.h"
#include "lib/terminal/terminal_view.h"
#include "lib/waiting.h"
#include "run/process/namespace.h"
#include "run/process/reaper.h"
#include "run/process/server.h"
#include "run/process/supervisor.h"

static pid_t server;
static int server_socket, reaper_socket = -1;

/* Return the nodes of its devices, which the caller frees. */
static struct node *start_server(const struct settings *settings, int *count)
{
	struct node *nodes;
	ssize_t size;
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		die_errno("start", "the server");
	server = fork();
	if (server < 0)
		die_errno("start", "the server");
	if (!server) {
		close(ends[0]);
		prctl(PR_SET_NAME, "oledctl-run");
		server_run(settings, ends[1]);
	}
	close(ends[1]);
	server_socket = ends[0];
	size = recv(server_socket, NULL, 0, MSG_PEEK | MSG_TRUNC);
	if (size <= 0) {
		/* It has said why. */
		waitpid(server, NULL, 0);
		exit(EXIT_FAILURE);
	}
	nodes = g_malloc(size);
	*count = recv(server_socket, nodes, size, 0) / sizeof(*nodes);
	return nodes;
}

/* If it was killed, brightness and blanking are still the program's. */
static void reap_server(void)
{
	int status;

	if (waitpid(server, &status, 0) == server && !status)
		return;
	panel_list_forget();
	for (struct panel **panel = panel_list(); *panel; panel++)
		overrides_recover(*panel);
}

/* Return whether it was a picture, rather than the server's last word or its end. */
static bool take_packet(void)
{
	g_autofree struct bitmap *picture = bitmap_new(MAX_SIDE, MAX_SIDE, DARK);
	size_t room = sizeof(*picture) + picture->width * picture->height;
	ssize_t size;

	do {
		size = recv(server_socket, picture, room, 0);
	} while (size < 0 && errno == EINTR);
	if (size > (ssize_t)sizeof(*picture)) {
		terminal_view_show(picture, NULL);
		return true;
	}
	if (size <= 0)
		reap_server();
	server = 0;
	return false;
}

static void end_server(enum outcome outcome)
{
	char byte = outcome;

	send(server_socket, &byte, 1, MSG_NOSIGNAL);
	while (server)
		take_packet();
}

/* So that a service which needs the node can be started after this one. */
static void tell_systemd(void)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct sockaddr_un to = { AF_UNIX };
	int fd;

	if (!path || g_strlcpy(to.sun_path, path, sizeof(to.sun_path)) >= sizeof(to.sun_path))
		return;
	if (*path == '@')
		*to.sun_path = 0;
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	sendto(fd, "READY=1", strlen("READY=1"), MSG_NOSIGNAL, (struct sockaddr *)&to,
	       offsetof(struct sockaddr_un, sun_path) + strlen(path));
	close(fd);
}

enum event { GOT_SIGNAL, SERVER_DIED, REAPER_SPOKE };

static enum event next_event(int signals, struct signalfd_siginfo *info)
{
	for (;;) {
		struct pollfd inputs[] = {
			{ signals, POLLIN }, { server ? server_socket : -1, POLLIN },
			{ reaper_socket, POLLIN }
		};

		if (poll(inputs, G_N_ELEMENTS(inputs), -1) <= 0)
			continue;
		if (inputs[1].revents && !take_packet())
			return SERVER_DIED;
		if (inputs[0].revents && read(signals, info, sizeof(*info)) == sizeof(*info))
			return GOT_SIGNAL;
		if (inputs[2].revents)
			return REAPER_SPOKE;
	}
}

static void signal_command(int number)
{
	send(reaper_socket, &number, sizeof(number), MSG_NOSIGNAL);
}

/* If the reaper has been killed, so has the command. */
static struct command_report read_report(void)
{
	struct command_report report = { SIGKILL };

	/* That error only says that it has ended before reading a signal. */
	while (recv(reaper_socket, &report, sizeof(report), 0) < 0 &&
	       (errno == EINTR || errno == ECONNRESET))
		;
	return report;
}

/* What the terminal sends, the command has had too, but a hangup goes to the leader alone. */
static bool is_ours_alone(const struct signalfd_siginfo *info)
{
	if (info->ssi_code <= 0)
		return true;
	return info->ssi_signo == SIGHUP && getsid(0) == getpid();
}

/* To stop when the command does, it sends itself @stop. */
static struct command_report wait_for_command(int signals, int stop)
{
	struct command_report report;
	struct signalfd_siginfo info;
	bool told_to_stop = false;

	for (;;) {
		switch (next_event(signals, &info)) {
		case SERVER_DIED:
			note("the server has been killed, so the program has lost its bus");
			signal_command(SIGTERM);
			break;
		case GOT_SIGNAL:
			if (info.ssi_signo == SIGTSTP || info.ssi_signo == SIGCONT)
				told_to_stop = info.ssi_signo == SIGTSTP;
			if (info.ssi_signo != SIGCHLD && is_ours_alone(&info))
				signal_command(info.ssi_signo);
			break;
		case REAPER_SPOKE:
			report = read_report();
			if (!WIFSTOPPED(report.status))
				return report;
			/* The shell waits for us to stop, unless both have been continued since. */
			if ((told_to_stop || WSTOPSIG(report.status) != SIGSTOP) &&
			    process_is_stopped(report.pid))
				raise(stop);
		}
	}
}

/* A shell tells a program that Ctrl-C has killed from one that has exited. */
static int end_like(int status)
{
	sigset_t fatal;

	if (WIFEXITED(status))
		return WEXITSTATUS(status);
	setrlimit(RLIMIT_CORE, &(struct rlimit){});
	signal(WTERMSIG(status), SIG_DFL);
	raise(WTERMSIG(status));
	sigemptyset(&fatal);
	sigaddset(&fatal, WTERMSIG(status));
	sigprocmask(SIG_UNBLOCK, &fatal, NULL);
	return 128 + WTERMSIG(status);
}

/* The view handles these signals itself. */
static void open_preview(const struct settings *settings, sigset_t *watched)
{
	g_autofree struct bitmap *dark = bitmap_new(settings->width, settings->height, DARK);

	terminal_view_open(STDOUT_FILENO, 0);
	if (isatty(STDOUT_FILENO))
		terminal_view_show(dark, NULL);
	sigdelset(watched, SIGWINCH);
	sigdelset(watched, SIGTSTP);
}

static int watch(const sigset_t *watched)
{
	int signals = signalfd(-1, watched, SFD_CLOEXEC | SFD_NONBLOCK);

	if (signals < 0)
		die_errno("watch", "signals");
	sigprocmask(SIG_SETMASK, watched, NULL);
	return signals;
}

static int serve(const sigset_t *watched)
{
	struct signalfd_siginfo info = {};
	int signals = watch(watched);

	tell_systemd();
	while (info.ssi_signo != SIGTERM && info.ssi_signo != SIGINT && info.ssi_signo != SIGHUP &&
	       info.ssi_signo != SIGQUIT)
		if (next_event(signals, &info) == SERVER_DIED)
			die("the server has been killed");
	end_server(COMMAND_KILLED);
	return EXIT_SUCCESS;
}

static enum outcome outcome_of(struct command_report report, const struct settings *settings)
{
	if (!WIFEXITED(report.status))
		return COMMAND_KILLED;
	if (report.left_others && !WEXITSTATUS(report.status) && !settings->preview)
		return COMMAND_LEFT_DAEMON;
	return COMMAND_EXITED;
}

/* Return the exit status, or die of the signal that the command died of. */
int supervise(const struct settings *settings)
{
	const struct wiring *wiring = settings->wirings;
	g_autofree struct node *nodes = NULL;
	struct command_report report;
	sigset_t before, watched;
	int count;

	if (geteuid())
		die("run needs root to stand in for %s; try sudo",
		    wiring->spi_node ?: wiring->i2c_node);
	block_signals(&before);
	signal(SIGCHLD, SIG_DFL);
	nodes = start_server(settings, &count);
	sigfillset(&watched);
	if (!settings->command) {
		sigdelset(&watched, SIGTSTP);
		return serve(&watched);
	}

	namespace_enter(nodes, count, settings->user.uid);
	if (settings->preview)
		open_preview(settings, &watched);
	reaper_socket = reaper_start(settings, &before, server_socket);
	/* The view gives the terminal back on SIGTSTP. */
	report = wait_for_command(watch(&watched), settings->preview ? SIGTSTP : SIGSTOP);
	end_server(outcome_of(report, settings));
	if (!report.left_others)
		wait(NULL);
	if (settings->preview)
		terminal_view_close();
	return end_like(report.status);
}
