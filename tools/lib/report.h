/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_REPORT_H
#define OLEDCTL_REPORT_H

#include <glib.h>

#define EXIT_USAGE 2

void note(const char *format, ...) G_GNUC_PRINTF(1, 2);
void note_at_line(const char *file, guint64 line, const char *cause);
G_GNUC_NORETURN void die(const char *format, ...) G_GNUC_PRINTF(1, 2);
G_GNUC_NORETURN void die_usage(const char *format, ...) G_GNUC_PRINTF(1, 2);
G_GNUC_NORETURN void die_errno(const char *action, const char *path);
void set_up_reports(void);

#endif
