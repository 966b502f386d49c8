/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_GLASS_H
#define OLEDCTL_RUN_GLASS_H

#include "lib/bitmap.h"
#include "run/chip/chip.h"

/* A part of RAM, by its addresses. */
struct ram_area {
	int first_column, columns;
	int first_page, pages;
};

struct ram_area glass_area(const struct chip *chip);
struct bitmap *glass_picture(const struct chip *chip);
const char *glass_size_wanted(const struct chip *chip);

#endif
