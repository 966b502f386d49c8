/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_REAPER_H
#define OLEDCTL_RUN_REAPER_H

#include "run/settings.h"

/* The reaper sends one each time the command stops, and when it ends. */
struct command_report {
	int status;		/* as from wait() */
	pid_t pid;
	bool left_others;	/* processes that it started live on */
};

int reaper_start(const struct settings *settings, const sigset_t *mask, int server_socket);

#endif
