/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ROOT_H
#define OLEDCTL_ROOT_H

#include <glib.h>
#include <stdbool.h>

const char *root_path(const char *format, ...) G_GNUC_PRINTF(1, 2);
void root_add_other(const char *folder);
const char *root_resolve(const char *path);
bool root_is_special_file(const char *path);
bool root_is_live(void);
bool path_exists(const char *folder, const char *name);
bool is_same_file(const char *a, const char *b);

#endif
