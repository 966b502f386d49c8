/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MONO_H
#define OLEDCTL_MONO_H

#include "graphics/picture/picture_options.h"

struct bitmap *mono_convert(const struct raster *raster, const struct picture_options *options);
bool mono_is_photograph(const struct raster *raster);

#endif
