/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RASTER_H
#define OLEDCTL_RASTER_H

#include <stdbool.h>

#include "lib/bitmap.h"

/* Not premultiplied. */
struct rgba {
	guint8 red, green, blue, alpha;
};

/* A picture in colour. Free with g_free(). */
struct raster {
	int width, height;
	struct rgba pixels[];
};

static inline struct rgba *raster_row(const struct raster *raster, int y)
{
	return (struct rgba *)raster->pixels + (size_t)y * raster->width;
}

struct raster *raster_new(int width, int height);
struct raster *raster_copy(const struct raster *raster);
void raster_clear(struct raster *raster, struct rect area);
void raster_blend(struct rgba *under, struct rgba over);
struct raster *raster_upright(const struct raster *raster, int orientation);

#endif
