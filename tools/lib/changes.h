/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CHANGES_H
#define OLEDCTL_CHANGES_H

#include <glib.h>
#include <stdbool.h>

#define UTF8_BOM "\xef\xbb\xbf"

void changes_lock(const char *folder);
void changes_lock_settings(void);
GString *file_load(const char *path);
GString *file_load_planned(const char *path);
bool file_exists(const char *path);
void change_check(const char *path);
void change_write(const char *path, const void *data, size_t size, const char *format, ...)
	G_GNUC_PRINTF(4, 5);
void change_remove(const char *path);
void change_tidy(const char *path);
int changes_apply(void);

#endif
