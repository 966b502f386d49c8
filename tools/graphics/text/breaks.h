/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BREAKS_H
#define OLEDCTL_BREAKS_H

#include <glib.h>
#include <stdbool.h>

bool *breaks_find(const gunichar *text, size_t length);

#endif
