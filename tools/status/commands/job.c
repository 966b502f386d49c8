// SPDX-License-Identifier: GPL-2.0-only
/* Running a user's command without ever waiting for it. */
#include <math.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "graphics/text/page.h"
#include "lib/report.h"
#include "lib/waiting.h"
#include "status/commands/job.h"
#include "status/commands/number.h"
#include "status/commands/supervisor.h"

#define TIDY_MS		20	/* for ending what the last run has left */
#define LAST_TIDY_MS	1000
#define PRESS_WAITS_MS	2000	/* for the run before it to end */
#define MAX_LOG_LINES	16

struct job *job_new(const char *command)
{
	struct job *job = g_new0(struct job, 1);

	job->command = g_strdup(command);
	job->most = NAN;
	job->least = NAN;
	job->highest.value = NAN;
	job->lowest.value = NAN;
	return job;
}

static void find_numbers(struct job *job)
{
	job->percent = job->lines && *job->lines ? number_at(*job->lines) : NAN;
	job->highest = (struct job_number){ NAN };
	job->lowest = job->highest;
	for (char **line = job->lines; line && *line; line++) {
		const struct job_number number = { first_number(*line), *line };

		if (isnan(job->highest.value) || number.value > job->highest.value)
			job->highest = number;
		if (isnan(job->lowest.value) || number.value < job->lowest.value)
			job->lowest = number;
	}
}

static void set_result(struct job *job, enum job_state state, const char *output, size_t size)
{
	g_autofree char *text = output ? g_utf8_make_valid(output, size) : NULL;

	g_strfreev(job->lines);
	job->lines = text ? page_split(text, MAX_OUTPUT) : NULL;
	find_numbers(job);
	job->state = state;
	job->running = false;
	job->ended_ms = now_ms();
}

static void start(struct job *job, char **environment)
{
	job->presses -= job->on_key;
	job->started_ms = now_ms();
	job->supervisor = supervisor_start(job->command, environment, job->timeout, &job->socket);
	job->running = true;
	if (!job->supervisor)
		set_result(job, JOB_FAILED, NULL, 0);
}

static void take_outcome(struct job *job, const struct outcome *outcome, size_t size)
{
	if (outcome->status == OUTCOME_LATE)
		set_result(job, JOB_LATE, NULL, 0);
	else if (outcome->status)
		/* Many commands, such as "systemctl is-active", give an answer and fail. */
		set_result(job, JOB_FAILED, size ? outcome->output : NULL, size);
	else
		set_result(job, JOB_DONE, outcome->output, size);
}

/* A menu that is left with Back, or is left open until the timeout, has not failed. */
static void take_outcome_of_key(struct job *job, const struct outcome *outcome, size_t size)
{
	bool late = outcome->status == OUTCOME_LATE;
	bool declined = !late && !size && WEXITSTATUS(outcome->status) == 1;

	set_result(job, outcome->status && !late && !declined ? JOB_FAILED : JOB_DONE,
		   outcome->output, size);
	for (int i = 0; size && job->lines[i] && i < MAX_LOG_LINES; i++)
		note("%s: %s", job->name, job->lines[i]);
	if (late)
		note("%s: ended at its timeout of %d s", job->name, job->timeout);
}

/* Take what the supervisor has sent, and wait so long for its end. */
static void listen_until(struct job *job, gint64 deadline_ms)
{
	struct outcome outcome;

	while (job->supervisor && (has_input(job->socket) ||
				   wait_for_input(job->socket, deadline_ms))) {
		ssize_t got = recv(job->socket, &outcome, sizeof(outcome), 0);

		if (got > 0) {
			got -= offsetof(struct outcome, output);
			if (job->on_key)
				take_outcome_of_key(job, &outcome, got);
			else
				take_outcome(job, &outcome, got);
			continue;
		}
		close(job->socket);
		waitpid(job->supervisor, NULL, 0);
		job->supervisor = 0;
		if (job->running)
			set_result(job, JOB_FAILED, NULL, 0);
	}
}

static void end_run(struct job *job, int patience_ms)
{
	if (job->supervisor)
		shutdown(job->socket, SHUT_WR);
	listen_until(job, now_ms() + patience_ms);
}

static bool is_due(const struct job *job)
{
	if (job->on_key)
		return job->presses;
	return !job->started_ms || now_ms() + EARLY_MS - job->started_ms >= job->every * 1000;
}

/* Take its output if it has ended, and start it if it is due. */
void job_advance(struct job *job, char **environment)
{
	listen_until(job, now_ms());
	if (now_ms() - job->pressed_ms > PRESS_WAITS_MS)
		job->presses = 0;
	if (job->running || job->state == JOB_REFUSED || !is_due(job))
		return;
	/* A process that cannot be killed, as on a mount that hangs, must not get company. */
	end_run(job, TIDY_MS);
	if (!job->supervisor)
		start(job, environment);
}

/* Quick presses, as from a knob, get a run each. */
void job_press(struct job *job)
{
	job->presses++;
	job->pressed_ms = now_ms();
}

const char *job_title(const struct job *job)
{
	return job->label ?: job->name;
}

void job_free(void *data)
{
	struct job *job = data;

	end_run(job, LAST_TIDY_MS);
	if (job->supervisor)
		close(job->socket);
	g_strfreev(job->lines);
	g_free(job->name);
	g_free(job->command);
	g_free(job->icon);
	g_free(job->label);
	g_free(job);
}
