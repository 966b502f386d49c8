/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FILES_H
#define OLEDCTL_FILES_H

#include <glib.h>
#include <stdbool.h>

const char *input_name(const char *path);
int input_open(const char *path);
size_t input_read(int fd, const char *path, void *buffer, size_t size);
GByteArray *input_try_load(const char *path, size_t limit, const char **failed);
GByteArray *input_load(const char *path, size_t limit);
bool output_write(int fd, const void *data, size_t size);
void output_save(const char *path, const void *data, size_t size);

char *attribute_read(const char *folder, const char *name);
bool attribute_is(const char *folder, const char *name, const char *value);
bool attribute_write(const char *folder, const char *name, const char *value);
char *link_name(const char *folder, const char *name);
char **find_paths(const char *folder, const char *pattern);
char *find_name(const char *folder, const char *pattern);

#endif
