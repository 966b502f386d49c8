// SPDX-License-Identifier: GPL-2.0-only
/* How large a picture is shown, and where. */
#include "graphics/picture/fit.h"

#define MAX_ART_COLOURS	32
#define MAX_ART_STROKE	3	/* cells; broader strokes may differ by a pixel unnoticed */
#define MIN_ART_CELLS	5

/* What the runs of one colour tell. */
struct grid {
	int cell;	/* the side of the squares that the picture is made of */
	int stroke;	/* the shortest run that touches no border */
};

static bool differ(struct rgba one, struct rgba other)
{
	return (one.alpha || other.alpha) && memcmp(&one, &other, sizeof(one));
}

static bool has_few_colours(const struct raster *raster)
{
	const struct rgba *end = raster_row(raster, raster->height);
	struct rgba seen[MAX_ART_COLOURS];
	int count = 0;

	for (const struct rgba *pixel = raster->pixels; pixel < end; pixel++) {
		int i = 0;

		while (i < count && differ(seen[i], *pixel))
			i++;
		if (i == MAX_ART_COLOURS)
			return false;
		if (i == count)
			seen[count++] = *pixel;
	}
	return true;
}

static int common_divisor(int a, int b)
{
	return b ? common_divisor(b, a % b) : a;
}

static void add_runs(struct grid *grid, const struct rgba *line, int length, size_t step)
{
	for (int i = 1, start = 0; i < length; i++) {
		if (!differ(line[i * step], line[(i - 1) * step]))
			continue;
		grid->cell = common_divisor(i, grid->cell);
		if (start)
			grid->stroke = MIN(grid->stroke, i - start);
		start = i;
	}
}

static struct grid find_grid(const struct raster *raster)
{
	struct grid grid = { common_divisor(raster->width, raster->height), G_MAXINT };

	for (int y = 0; y < raster->height && (grid.cell > 1 || grid.stroke > 1); y++)
		add_runs(&grid, raster_row(raster, y), raster->width, 1);
	for (int x = 0; x < raster->width && (grid.cell > 1 || grid.stroke > 1); x++)
		add_runs(&grid, raster->pixels + x, raster->height, raster->width);
	return grid;
}

/* Return the scale that gives each cell as many pixels as the next, or 0 if none is called for. */
static double whole_scale(const struct raster *raster, bool asked, int width, int height)
{
	int columns, rows, factor;
	struct grid grid;

	if (!asked && !has_few_colours(raster))
		return 0;
	grid = find_grid(raster);
	columns = raster->width / grid.cell;
	rows = raster->height / grid.cell;
	if (!asked &&
	    (grid.stroke > MAX_ART_STROKE * grid.cell || MIN(columns, rows) < MIN_ART_CELLS))
		return 0;
	factor = MIN(width / columns, height / rows);
	if (factor || !asked)
		return (double)factor / grid.cell;
	factor = MAX((columns + width - 1) / width, (rows + height - 1) / height);
	return 1.0 / factor / grid.cell;
}

/* Return where a picture goes in an area: centred, and perhaps reaching past it. */
struct rect fit_place(const struct raster *raster, enum fit fit, int width, int height)
{
	double across = (double)width / raster->width, down = (double)height / raster->height;
	double scale = 0;
	struct rect rect;

	if (fit == FIT_AUTOMATIC || fit == FIT_WHOLE)
		scale = whole_scale(raster, fit == FIT_WHOLE, width, height);
	if (!scale)
		scale = fit == FIT_NONE ? 1 : fit == FIT_COVER ? MAX(across, down) :
								 MIN(across, down);
	rect.width = MAX(1, raster->width * (fit == FIT_STRETCH ? across : scale) + 0.5);
	rect.height = MAX(1, raster->height * (fit == FIT_STRETCH ? down : scale) + 0.5);
	rect.x = (width - rect.width) / 2;
	rect.y = (height - rect.height) / 2;
	return rect;
}

/* Return the part of a picture that, at that place, falls within an area. */
struct rect fit_visible_part(const struct raster *raster, struct rect place, int width, int height)
{
	double across = (double)raster->width / place.width;
	double down = (double)raster->height / place.height;
	struct rect part = {
		.x = MAX(0, -place.x) * across,
		.y = MAX(0, -place.y) * down,
		.width = MAX(1, MIN(place.width, width) * across + 0.5),
		.height = MAX(1, MIN(place.height, height) * down + 0.5),
	};

	part.width = MIN(part.width, raster->width - part.x);
	part.height = MIN(part.height, raster->height - part.y);
	return part;
}
