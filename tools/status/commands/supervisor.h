/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SUPERVISOR_H
#define OLEDCTL_SUPERVISOR_H

#include <glib.h>

#define MAX_OUTPUT 4096

/* What a supervisor sends, once, when its command has ended. The output is as long as it is. */
struct outcome {
	int status;	/* as from wait(), or OUTCOME_LATE */
	char output[MAX_OUTPUT];
};

#define OUTCOME_LATE (-1)

GPid supervisor_start(const char *command, char **environment, int timeout_seconds, int *socket);
void close_inherited_files(int first);

#endif
