/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_GLASS_H
#define OLEDCTL_RUN_GLASS_H

#include "lib/bitmap.h"
#include "run/chip/chip.h"

int glass_first_column(const struct chip *chip, const struct module *module);
struct bitmap *glass_picture(const struct chip *chip, const struct module *module);

#endif
