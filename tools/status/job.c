// SPDX-License-Identifier: GPL-2.0-only
/* Running a user's command without ever waiting for it. */
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "status/job.h"
#include "support/waiting.h"

#define MAX_OUTPUT	4096
#define READS_AT_ONCE	16

struct job *job_new(const char *command)
{
	struct job *job = g_new0(struct job, 1);

	job->command = g_strdup(command);
	job->output = g_string_new(NULL);
	return job;
}

static void set_result(struct job *job, char *result)
{
	g_free(job->result);
	job->result = result;
}

/* In a group of its own, all that the command starts can be ended with it. */
static void enter_own_group(void *data G_GNUC_UNUSED)
{
	sigset_t none;

	setpgid(0, 0);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
}

static void start(struct job *job)
{
	const char *const argv[] = { "/bin/sh", "-c", job->command, NULL };

	job->started_ms = now_ms();
	job->killed = false;
	g_string_truncate(job->output, 0);
	if (g_spawn_async_with_pipes(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD,
				     enter_own_group, NULL, &job->pid, NULL, &job->fd, NULL, NULL))
		fcntl(job->fd, F_SETFL, O_NONBLOCK);
	else
		set_result(job, g_strdup_printf("%s: cannot run", job->name));
}

static void collect(struct job *job)
{
	char chunk[MAX_OUTPUT];
	ssize_t got;

	for (int i = 0; i < READS_AT_ONCE && (got = read(job->fd, chunk, sizeof(chunk))) > 0; i++)
		g_string_append_len(job->output, chunk,
				    MIN((size_t)got, MAX_OUTPUT - job->output->len));
}

static void finish(struct job *job, int status)
{
	collect(job);
	close(job->fd);
	job->pid = 0;
	if (job->killed)
		return;
	/* Many commands, such as "systemctl is-active", give an answer and fail. */
	if (job->output->len || !status)
		set_result(job, g_utf8_make_valid(job->output->str, job->output->len));
	else
		set_result(job, g_strdup_printf("%s: failed", job->name));
}

/* Start it if it is due, take its output if it has ended, and end it if it is overdue. */
void job_advance(struct job *job)
{
	int status;

	if (job->pid && waitpid(job->pid, &status, WNOHANG) == job->pid)
		finish(job, status);
	if (!job->pid) {
		if (!job->started_ms || now_ms() + EARLY_MS - job->started_ms >= job->every * 1000)
			start(job);
		return;
	}
	collect(job);
	if (!job->killed && now_ms() - job->started_ms >= job->timeout * 1000) {
		kill(-job->pid, SIGKILL);
		job->killed = true;
		set_result(job, g_strdup_printf("%s: no answer", job->name));
	}
}

void job_free(void *data)
{
	struct job *job = data;

	if (job->pid) {
		kill(-job->pid, SIGKILL);
		close(job->fd);
	}
	g_string_free(job->output, TRUE);
	g_free(job->name);
	g_free(job->command);
	g_free(job->icon);
	g_free(job->result);
	g_free(job);
}
