/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RESIZE_H
#define OLEDCTL_RESIZE_H

#include "graphics/picture/raster.h"

struct raster *resize(const struct raster *source, struct rect part, int width, int height);

#endif
