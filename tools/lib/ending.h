/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ENDING_H
#define OLEDCTL_ENDING_H

#include <signal.h>

void at_ending(void (*act)(void));
void run_ending_acts(void);
void catch_if_unclaimed(int signal, void (*handler)(int));
void block_signals(sigset_t *before);
void restore_signals(const sigset_t *before);

#endif
