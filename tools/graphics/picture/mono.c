// SPDX-License-Identifier: GPL-2.0-only
/* Colour to lit and dark, by a threshold or by Floyd-Steinberg error diffusion. */
#include "graphics/picture/mono.h"

#define MIN_PHOTO_GREYS 40

/* By BT.601. */
static int luma(struct rgba pixel)
{
	return (299 * pixel.red + 587 * pixel.green + 114 * pixel.blue + 500) / 1000;
}

/* Return the grey of a pixel over the background, or -1 if the panel's own shows. */
static int grey_of(struct rgba pixel, const struct picture_options *options)
{
	int grey = options->as_shape ? 255 : luma(pixel);
	int behind = options->background == LIT ? 255 : 0;
	int alpha = pixel.alpha;

	if (options->invert)
		grey = 255 - grey;
	if (options->background == KEEP)
		return alpha < 128 ? -1 : grey;
	return (grey * alpha + behind * (255 - alpha) + 127) / 255;
}

struct bitmap *mono_convert(const struct raster *raster, const struct picture_options *options)
{
	int width = raster->width, height = raster->height;
	struct bitmap *bitmap = bitmap_new(width, height, KEEP);
	int pitch = width + 2;
	/* In sixteenths, with a margin to the left, right and below. */
	g_autofree int *errors = g_new0(int, pitch * (height + 1));

	for (int y = 0; y < height; y++) {
		/* Turning at each edge avoids diagonal streaks. */
		int step = y % 2 ? -1 : 1;

		for (int x = y % 2 ? width - 1 : 0; x >= 0 && x < width; x += step) {
			int grey = grey_of(raster_row(raster, y)[x], options);
			int *error = errors + y * pitch + x + 1;
			/* Pure black and white stay pure, so that lettering has clean edges. */
			bool diffuse = options->dither && grey > 0 && grey < 255;

			if (grey < 0)
				continue;
			if (diffuse)
				grey += *error / 16;
			bitmap_set(bitmap, x, y, grey >= options->threshold ? LIT : DARK);
			if (!diffuse)
				continue;
			if (grey >= options->threshold)
				grey -= 255;
			error[step] += 7 * grey;
			error[pitch - step] += 3 * grey;
			error[pitch] += 5 * grey;
			error[pitch + step] += grey;
		}
	}
	return bitmap;
}

/* Whether much of it is in many different greys, which a threshold would turn into blobs. */
bool mono_is_photograph(const struct raster *raster)
{
	int total = raster->width * raster->height, grey_pixels = 0, greys = 0;
	bool seen[256] = {};

	for (int i = 0; i < total; i++) {
		int grey = luma(raster->pixels[i]);

		if (raster->pixels[i].alpha < 255 || grey < 16 || grey >= 240)
			continue;
		grey_pixels++;
		greys += !seen[grey];
		seen[grey] = true;
	}
	return greys >= MIN_PHOTO_GREYS && grey_pixels > total / 3;
}
