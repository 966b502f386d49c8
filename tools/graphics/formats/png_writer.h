/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PNG_WRITER_H
#define OLEDCTL_PNG_WRITER_H

#include "lib/bitmap.h"

void save_png(const struct bitmap *bitmap, const char *path);

#endif
