// SPDX-License-Identifier: GPL-2.0-only
/* Colour to lit and dark, by a threshold or by Floyd-Steinberg error diffusion. */
#include "picture/mono.h"

/* Return the BT.601 luma of a pixel over the background, or -1 if the panel's own shows. */
static int grey_of(const guint8 *rgba, const struct picture_options *options)
{
	int grey = (299 * rgba[0] + 587 * rgba[1] + 114 * rgba[2] + 500) / 1000;
	int behind = options->background == LIT ? 255 : 0;
	int alpha = rgba[3];

	if (options->invert)
		grey = 255 - grey;
	if (options->background == KEEP)
		return alpha < 128 ? -1 : grey;
	return (grey * alpha + behind * (255 - alpha) + 127) / 255;
}

struct bitmap *mono_convert(const guint8 *rgba, int width, int height,
			    const struct picture_options *options)
{
	struct bitmap *bitmap = bitmap_new(width, height, KEEP);
	int pitch = width + 2;
	/* In sixteenths, with a margin to the left, right and below. */
	g_autofree int *errors = g_new0(int, pitch * (height + 1));

	for (int y = 0; y < height; y++) {
		/* Turning at each edge avoids diagonal streaks. */
		int step = y % 2 ? -1 : 1;

		for (int x = y % 2 ? width - 1 : 0; x >= 0 && x < width; x += step) {
			int grey = grey_of(rgba + 4 * (y * width + x), options);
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
