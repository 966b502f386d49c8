/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CLEANUP_H
#define OLEDCTL_CLEANUP_H

#include <signal.h>

void cleanup_add(void (*act)(void));
void cleanup_run(void);
void catch_if_unclaimed(int signal, void (*handler)(int));
void block_signals(sigset_t *before);
void restore_signals(const sigset_t *before);

#endif
