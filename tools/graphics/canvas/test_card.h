/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TEST_CARD_H
#define OLEDCTL_TEST_CARD_H

#include "lib/bitmap.h"

struct bitmap *test_card_new(int width, int height);

#endif
