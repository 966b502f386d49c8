/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MONO_H
#define OLEDCTL_MONO_H

#include "picture/picture.h"

struct bitmap *mono_convert(const guint8 *rgba, int width, int height,
			    const struct picture_options *options);

#endif
