/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_JOB_H
#define OLEDCTL_JOB_H

#include <glib.h>
#include <stdbool.h>

/* Updates come a little unevenly, and what is due each second must not miss every other. */
#define EARLY_MS 100

enum job_state { JOB_PENDING, JOB_DONE, JOB_FAILED, JOB_LATE, JOB_REFUSED };

struct job_number {
	double value;		/* or NAN */
	const char *line;
};

/* A user's command, which runs now and then, or at a key, beside the screen. */
struct job {
	char *name, *command;
	char *icon, *label;	/* or NULL */
	int every, timeout;	/* seconds */
	bool on_key, as_bar;
	bool quiet;		/* it gives no warning */
	double most, least;	/* the limits of its number, or NAN */

	enum job_state state;
	char **lines;		/* of its latest output, or NULL if that gave no answer */
	double percent;		/* that the output begins with, or NAN */
	struct job_number highest, lowest;	/* of the first numbers of its lines */
	GPid supervisor;	/* or 0 */
	int socket;
	bool running;
	int presses;		/* that wait for their run */
	gint64 started_ms, ended_ms, pressed_ms;
};

struct job *job_new(const char *command);
void job_advance(struct job *job, char **environment);
void job_press(struct job *job);
const char *job_title(const struct job *job);
void job_free(void *job);

#endif
