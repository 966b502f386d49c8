/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_CHIP_STORE_H
#define OLEDCTL_RUN_CHIP_STORE_H

#include "lib/bitmap.h"
#include "lib/panel/panel.h"
#include "run/chip/chip.h"

void chip_store_save(const struct panel *panel, const struct bitmap *picture,
		     const struct chip chips[FAMILIES]);
bool chip_store_load(const struct panel *panel, const struct bitmap *picture,
		     struct chip chips[FAMILIES]);

#endif
