/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_WAITING_H
#define OLEDCTL_WAITING_H

#include <glib.h>
#include <stdbool.h>
#include <sys/types.h>

gint64 now_ms(void);
bool process_is_stopped(pid_t pid);
bool has_input(int fd);
bool wait_for_input(int fd, gint64 deadline_ms);

#endif
