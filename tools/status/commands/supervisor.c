// SPDX-License-Identifier: GPL-2.0-only
/*
 * A process that runs one command, and ends all that the command has started: at the timeout,
 * or when its socket is closed, as it is even if oledctl is killed. Orphans become its children,
 * so leaving the process group is no escape. It is forked from threads, and so avoids GLib.
 */
#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/waiting.h"
#include "status/commands/supervisor.h"

#define SOCKET		3
#define CANNOT_RUN	127
#define FLOOD_BYTES	(32 << 20)
#define FLOOD_PAUSE_US	2000

struct run {
	pid_t shell;		/* or 0 once it has ended */
	int pipe;		/* or -1 at its end */
	size_t kept;
	guint64 drained;
	struct outcome outcome;
};

void close_inherited_files(int first)
{
#ifdef SYS_close_range
	if (!syscall(SYS_close_range, first, ~0U, 0))
		return;
#endif
	for (int fd = first; fd < FD_SETSIZE; fd++)
		close(fd);
}

G_GNUC_NORETURN static void become_shell(const char *command, char **environment, int output)
{
	sigset_t none;

	setpgid(0, 0);
	dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
	dup2(output, STDOUT_FILENO);
	close_inherited_files(SOCKET);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	execle("/bin/sh", "/bin/sh", "-c", command, NULL, environment);
	_exit(CANNOT_RUN);
}

/* Keep the start of the output. The rest is read too, or the command would wait for ever. */
static void drain(struct run *run)
{
	static char chunk[65536];
	ssize_t got = read(run->pipe, chunk, sizeof(chunk));
	size_t wanted = MIN((size_t)MAX(0, got), MAX_OUTPUT - run->kept);

	if (!got)
		run->pipe = -1;
	memcpy(run->outcome.output + run->kept, chunk, wanted);
	run->kept += wanted;
	run->drained += MAX(0, got);
	if (run->drained > FLOOD_BYTES)
		usleep(FLOOD_PAUSE_US);
}

static void report(struct run *run, int status)
{
	drain(run);
	run->outcome.status = status;
	send(SOCKET, &run->outcome, offsetof(struct outcome, output) + run->kept, MSG_NOSIGNAL);
}

/* Return whether any child is left. */
static bool reap(struct run *run)
{
	int status;
	pid_t pid;

	while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
		if (pid == run->shell) {
			run->shell = 0;
			report(run, status);
		}
	}
	return !pid;
}

static pid_t parent_of(pid_t pid)
{
	char text[256], *name_end;
	ssize_t got;
	int fd;

	snprintf(text, sizeof(text), "/proc/%d/stat", pid);
	fd = open(text, O_RDONLY);
	if (fd < 0)
		return 0;
	got = read(fd, text, sizeof(text) - 1);
	close(fd);
	text[MAX(0, got)] = '\0';
	name_end = strrchr(text, ')');
	return name_end && strlen(name_end) > strlen(") S ") ? atoi(name_end + strlen(") S ")) : 0;
}

static void kill_children(void)
{
	DIR *processes = opendir("/proc");
	const struct dirent *entry;

	while (processes && (entry = readdir(processes))) {
		pid_t pid = atoi(entry->d_name);

		if (pid > 0 && parent_of(pid) == getpid())
			kill(pid, SIGKILL);
	}
	if (processes)
		closedir(processes);
}

static void watch(struct run *run, gint64 deadline_ms)
{
	struct signalfd_siginfo signal;
	sigset_t child;
	int exits;

	sigemptyset(&child);
	sigaddset(&child, SIGCHLD);
	exits = signalfd(-1, &child, SFD_NONBLOCK);
	for (gint64 left; reap(run) && (left = deadline_ms - now_ms()) > 0;) {
		struct pollfd fds[] = {
			{ SOCKET, POLLIN }, { run->pipe, POLLIN }, { exits, POLLIN }
		};

		poll(fds, G_N_ELEMENTS(fds), left);
		if (fds[0].revents)
			return;
		if (fds[1].revents)
			drain(run);
		if (fds[2].revents && read(exits, &signal, sizeof(signal)) < 0)
			return;
	}
}

G_GNUC_NORETURN static void supervise(const char *command, char **environment, int timeout_seconds,
				      int socket)
{
	static struct run run;
	int ends[2];
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, NULL);
	signal(SIGCHLD, SIG_DFL);
	/* What kills oledctl, by its name or its group, must leave this to tidy up. */
	prctl(PR_SET_NAME, "oled-command");
	setpgid(0, 0);
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	dup2(socket, SOCKET);
	close_inherited_files(SOCKET + 1);
	if (pipe(ends))
		_exit(CANNOT_RUN);
	run.shell = fork();
	if (run.shell < 0)
		_exit(CANNOT_RUN);
	if (!run.shell)
		become_shell(command, environment, ends[1]);
	close(ends[1]);
	run.pipe = ends[0];
	fcntl(run.pipe, F_SETFL, O_NONBLOCK);

	watch(&run, now_ms() + timeout_seconds * 1000);
	if (run.shell) {
		kill(-run.shell, SIGKILL);
		report(&run, OUTCOME_LATE);
		run.shell = 0;
	}
	while (reap(&run)) {
		kill_children();
		wait(NULL);
	}
	_exit(0);
}

/* Return 0 if it cannot be started. */
GPid supervisor_start(const char *command, char **environment, int timeout_seconds, int *socket)
{
	int ends[2];
	pid_t pid;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends))
		return 0;
	pid = fork();
	if (!pid)
		supervise(command, environment, timeout_seconds, ends[1]);
	close(ends[1]);
	if (pid < 0)
		close(ends[0]);
	*socket = ends[0];
	return MAX(0, pid);
}
