/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_KERNEL_H
#define OLEDCTL_KERNEL_H

#include <stdbool.h>

bool kernel_has_module(const char *module);
char *kernel_newer_with_module(const char *module);
char *kernel_explain_missing(const char *module, char **cure);

#endif
