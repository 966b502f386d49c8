/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SUSPEND_H
#define OLEDCTL_RUN_SUSPEND_H

void suspend_watch(void);

#endif
