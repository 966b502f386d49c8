// SPDX-License-Identifier: GPL-2.0-only
/* From a picture file to upright, whole frames of the wanted size. */
#include "graphics/formats/detect.h"
#include "graphics/picture/mono.h"
#include "graphics/picture/picture.h"
#include "graphics/picture/resize.h"
#include "lib/report.h"

#define SHORTEST_DELAY_MS	10
#define UNSTATED_DELAY_MS	100	/* as in web browsers */

/* Each frame is made small and black and white at once, so that a long animation fits. */
struct loading {
	struct decoder decoder;
	struct picture_options options;
	int width, height;
	struct rect place;
	GArray *frames;
	bool photograph, lit, see_through;
};

static void plan(struct loading *loading, const struct raster *first)
{
	const struct picture_options *options = &loading->options;
	enum fit fit = options->fit;

	if (fit == FIT_AUTOMATIC && options->dither)
		fit = FIT_CONTAIN;
	if (options->shrink_only && first->width <= loading->width &&
	    first->height <= loading->height) {
		loading->width = first->width;
		loading->height = first->height;
	}
	loading->place = fit_place(first, fit, loading->width, loading->height);
}

static struct bitmap *convert(struct loading *loading, const struct raster *raster)
{
	int width = loading->width, height = loading->height;
	struct bitmap *bitmap = bitmap_new(width, height, loading->options.background);
	struct rect place = loading->place, part = fit_visible_part(raster, place, width, height);
	g_autofree struct raster *scaled = resize(raster, part, MIN(place.width, width),
						  MIN(place.height, height));
	g_autofree struct bitmap *mono = mono_convert(scaled, &loading->options);

	for (int i = 0; i < mono->width * mono->height; i++) {
		loading->lit |= mono->pixels[i] == LIT;
		loading->see_through |= scaled->pixels[i].alpha < 128;
	}
	if (!loading->frames->len)
		loading->photograph = mono_is_photograph(scaled);
	bitmap_paste(bitmap, mono, MAX(0, place.x), MAX(0, place.y));
	return bitmap;
}

static void take_frame(struct decoder *decoder, const struct raster *raster, int delay_ms)
{
	struct loading *loading = (struct loading *)decoder;
	struct frame frame = { NULL, delay_ms > SHORTEST_DELAY_MS ? delay_ms : UNSTATED_DELAY_MS };

	if (decoder->frames == 1)
		plan(loading, raster);
	if (loading->options.frame && loading->options.frame != decoder->frames)
		return;
	frame.bitmap = convert(loading, raster);
	g_array_append_val(loading->frames, frame);
}

static struct picture read_frames(struct loading *loading)
{
	struct picture picture;

	loading->frames = g_array_new(FALSE, FALSE, sizeof(struct frame));
	detect_and_decode(&loading->decoder);
	picture.count = loading->frames->len;
	picture.frames = (struct frame *)g_array_free(loading->frames, FALSE);
	picture.plays = loading->decoder.plays;
	picture.photograph = loading->photograph;
	return picture;
}

/* An icon that is too dark to light any pixel was made for a bright page. */
static bool is_dark_icon(const struct loading *loading)
{
	return !loading->decoder.error && !loading->lit && loading->see_through &&
	       loading->options.background == DARK && !loading->options.invert;
}

/* Return NULL, or what is wrong with the file. */
char *picture_try_load(struct picture *picture, const char *path,
		       const struct picture_options *options, int width, int height)
{
	struct loading loading = { { .take_frame = take_frame }, *options, width, height };
	struct decoder *decoder = &loading.decoder;

	decoder->array = &options->array;
	decoder->place_width = width;
	decoder->place_height = height;
	if (options->fit != FIT_NONE && options->fit != FIT_WHOLE) {
		decoder->wanted_side = MAX(width, height);
		decoder->may_enlarge = !options->shrink_only;
	}
	if (!decoder_open(decoder, path))
		return decoder->error;
	*picture = read_frames(&loading);
	if (is_dark_icon(&loading)) {
		picture_free(picture);
		loading.options.as_shape = true;
		*picture = read_frames(&loading);
	}
	if (!picture->count)
		decoder_fail(decoder, "--frame cannot be %d: %s has %d",
			     options->frame, decoder->name, decoder->frames);
	g_free(decoder->bytes);
	if (decoder->error)
		picture_free(picture);
	else if (decoder->note)
		note("%s", decoder->note);
	g_free(decoder->note);
	return decoder->error;
}

struct picture picture_load(const char *path, const struct picture_options *options,
			    int width, int height)
{
	struct picture_options parsed = *options;
	struct picture picture;
	char *error;

	if (!picture_parse_array_size(&parsed))
		die_usage("%ssize cannot be '%s': it takes WIDTHxHEIGHT, as in 32x16",
			  options->array.prefix, options->array_size);
	error = picture_try_load(&picture, path, &parsed, width, height);
	if (error)
		die("%s", error);
	return picture;
}

void picture_free(struct picture *picture)
{
	for (int i = 0; i < picture->count; i++)
		g_free(picture->frames[i].bitmap);
	g_free(picture->frames);
}
