/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DETECT_H
#define OLEDCTL_DETECT_H

#include "graphics/formats/decoder.h"

void detect_and_decode(struct decoder *decoder);

#endif
