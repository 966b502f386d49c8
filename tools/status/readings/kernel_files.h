/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_KERNEL_FILES_H
#define OLEDCTL_KERNEL_FILES_H

const char *read_system_file(const char *path);
double number_after(const char *text, const char *label);
double read_number(const char *path);

#endif
