/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FIT_H
#define OLEDCTL_FIT_H

#include "graphics/picture/raster.h"

enum fit {
	FIT_AUTOMATIC = -1,	/* whole for pixel art, and otherwise contain */
	FIT_CONTAIN,
	FIT_COVER,
	FIT_STRETCH,
	FIT_NONE,
	FIT_WHOLE,
};

#define FIT_CHOICES "contain|cover|stretch|none|whole"

struct rect fit_place(const struct raster *raster, enum fit fit, int width, int height);
struct rect fit_visible_part(const struct raster *raster, struct rect place, int width, int height);

#endif
