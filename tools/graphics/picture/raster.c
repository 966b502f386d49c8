// SPDX-License-Identifier: GPL-2.0-only
/* Pictures in colour, as they come out of a file. */
#include "graphics/picture/raster.h"

/* It is transparent. */
struct raster *raster_new(int width, int height)
{
	struct raster *raster = g_malloc0(sizeof(*raster) +
					  (size_t)width * height * sizeof(struct rgba));

	raster->width = width;
	raster->height = height;
	return raster;
}

struct raster *raster_copy(const struct raster *raster)
{
	return g_memdup2(raster, (char *)raster_row(raster, raster->height) - (char *)raster);
}

void raster_clear(struct raster *raster, struct rect area)
{
	int width = MIN(area.width, raster->width - area.x);

	for (int y = area.y; y < MIN(area.y + area.height, raster->height) && width > 0; y++)
		memset(raster_row(raster, y) + area.x, 0, width * sizeof(struct rgba));
}

void raster_blend(struct rgba *under, struct rgba over)
{
	int above = over.alpha * 255, below = under->alpha * (255 - over.alpha);
	int both = above + below;

	if (both)
		*under = (struct rgba){
			(over.red * above + under->red * below) / both,
			(over.green * above + under->green * below) / both,
			(over.blue * above + under->blue * below) / both,
			both / 255,
		};
}

/* Undo one of Exif's orientations, 1 to 8. */
struct raster *raster_upright(const struct raster *raster, int orientation)
{
	bool swapped = orientation >= 5;
	bool from_right = orientation % 4 == 2 || orientation % 4 == 3;
	bool from_bottom = orientation % 4 == 3 || orientation % 4 == 0;
	struct raster *upright = swapped ? raster_new(raster->height, raster->width) :
					   raster_new(raster->width, raster->height);

	for (int y = 0; y < upright->height; y++) {
		for (int x = 0; x < upright->width; x++) {
			int across = from_right ? upright->width - 1 - x : x;
			int down = from_bottom ? upright->height - 1 - y : y;

			raster_row(upright, y)[x] = swapped ? raster_row(raster, across)[down] :
							      raster_row(raster, down)[across];
		}
	}
	return upright;
}
