/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_JOB_H
#define OLEDCTL_JOB_H

#include <glib.h>
#include <stdbool.h>

/* Updates come a little unevenly, and what is due each second must not miss every other. */
#define EARLY_MS 100

/* A user's command, which runs now and then beside the screen. */
struct job {
	char *name, *command, *icon;
	int every, timeout;	/* seconds */
	bool as_bar;

	char *result;		/* what to show, or NULL before the first run has ended */
	GString *output;
	GPid pid;		/* or 0 */
	int fd;
	gint64 started_ms;
	bool killed;
};

struct job *job_new(const char *command);
void job_advance(struct job *job);
void job_free(void *job);

#endif
