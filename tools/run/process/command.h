/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_COMMAND_H
#define OLEDCTL_RUN_COMMAND_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

/* Whom the command runs as. */
struct user {
	bool changes;
	uid_t uid;
	gid_t gid;
	const char *name, *home;	/* NULL for a number that has no account */
};

struct user user_choose(const char *wanted);
bool user_may_open(const struct user *user, const char *node);
pid_t fork_dependent(const char *purpose, const struct user *user);
pid_t command_start(char **argv, const struct user *user, const sigset_t *mask);
void let_go_of_terminal(void);

#endif
