/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SECCOMP_H
#define OLEDCTL_RUN_SECCOMP_H

#include <limits.h>
#include <linux/seccomp.h>
#include <stdbool.h>

/* In place of a result: the kernel makes the call as if it had not been trapped. */
#define TRAP_PASS INT_MIN

/* A system call that waits for our answer. Its first argument is a file. */
struct trap {
	int listener;
	struct seccomp_notif call;
};

int seccomp_install(bool traps_gpio);
bool trap_receive(int listener, struct trap *trap);
bool trap_is_empty_write(const struct trap *trap);
int trap_copy_file(const struct trap *trap);
int trap_open_memory(const struct trap *trap);
int trap_give_file(const struct trap *trap, int fd);
void trap_answer(const struct trap *trap, int result);

#endif
