/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_CALLERS_H
#define OLEDCTL_RUN_CALLERS_H

#include <sys/types.h>

void callers_add(pid_t thread);
void callers_pause(void);

#endif
