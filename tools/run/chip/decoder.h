/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_DECODER_H
#define OLEDCTL_RUN_DECODER_H

#include "run/chip/chip.h"

void decode_commands(struct chip *chip, const guint8 *bytes, size_t size);

#endif
