/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_QR_H
#define OLEDCTL_QR_H

#include "lib/bitmap.h"

#define QR_MIN_SIDE 23	/* of the smallest code, with its border */

struct bitmap *qr_make(const char *text, int side, int *needed);

#endif
