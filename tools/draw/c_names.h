/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_C_NAMES_H
#define OLEDCTL_C_NAMES_H

#include <stdbool.h>

bool is_reserved_in_c(const char *name);

#endif
