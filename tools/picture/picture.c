// SPDX-License-Identifier: GPL-2.0-only
/* From a picture file to upright, whole frames of the wanted size. */
#include "picture/magick.h"
#include "picture/mono.h"
#include "picture/picture.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"
#include "text/charset.h"

#define MAX_FILE_MIB		64
#define UNSTATED_DELAY_MS	100	/* as in web browsers */

void picture_add_options(struct picture_options *options)
{
	const struct option_spec specs[] = {
		{ "fit", 0, "contain|cover|stretch|none", "how to scale the picture (contain)",
		  OPTION_CHOICE(&options->fit) },
		{ "dither", 'd', NULL, "show greys by error diffusion, for photographs",
		  OPTION_FLAG(&options->dither) },
		{ "threshold", 't', "LEVEL", "the darkest grey that is lit, 1 to 255 (128)",
		  OPTION_NUMBER(&options->threshold, 1, 255) },
		{ "invert", 'i', NULL, "light what is black, not what is white",
		  OPTION_FLAG(&options->invert) },
		{ "background", 'b', "dark|lit|keep", "what shows where it is transparent (dark)",
		  OPTION_CHOICE(&options->background) },
		{ "frame", 0, "N", "only that frame of an animation, from 1",
		  OPTION_NUMBER(&options->frame, 1, G_MAXINT) },
		{}
	};

	*options = (struct picture_options){ .threshold = 128 };
	options_add(specs);
}

/* Return where an image goes in an area: centred, and perhaps reaching past it. */
static struct rect place(const Image *image, enum fit fit, int width, int height)
{
	double across = (double)width / image->columns, down = (double)height / image->rows;
	struct rect rect;

	if (fit != FIT_STRETCH) {
		across = fit == FIT_NONE ? 1 : fit == FIT_COVER ? MAX(across, down) :
								  MIN(across, down);
		down = across;
	}
	rect.width = MAX(1, image->columns * across + 0.5);
	rect.height = MAX(1, image->rows * down + 0.5);
	rect.x = (width - rect.width) / 2;
	rect.y = (height - rect.height) / 2;
	return rect;
}

/* Return the part of an image that, placed at rect, falls within an area. */
static RectangleInfo visible_part(const Image *image, struct rect rect, int width, int height)
{
	double across = (double)image->columns / rect.width;
	double down = (double)image->rows / rect.height;

	return (RectangleInfo){
		.x = MAX(0, -rect.x) * across,
		.y = MAX(0, -rect.y) * down,
		.width = MAX(1, MIN(rect.width, width) * across + 0.5),
		.height = MAX(1, MIN(rect.height, height) * down + 0.5),
	};
}

static struct bitmap *convert(const Image *image, const struct picture_options *options,
			      int width, int height, ExceptionInfo *exception)
{
	struct bitmap *bitmap = bitmap_new(width, height, options->background);
	struct rect rect = place(image, options->fit, width, height);
	RectangleInfo part = visible_part(image, rect, width, height);
	Image *cropped = magick_check(CropImage(image, &part, exception), exception);
	g_autofree struct bitmap *mono = NULL;
	g_autofree guint8 *rgba = NULL;
	Image *scaled;

	rect.width = MIN(rect.width, width);
	rect.height = MIN(rect.height, height);
	/* A box filter averages when it shrinks, and keeps pixels square when it enlarges. */
	scaled = ResizeImage(cropped, rect.width, rect.height, BoxFilter, 1, exception);
	magick_check(scaled, exception);
	rgba = g_malloc(4 * rect.width * rect.height);
	if (!DispatchImage(scaled, 0, 0, rect.width, rect.height, "RGBA", CharPixel, rgba,
			   exception))
		magick_check(NULL, exception);
	mono = mono_convert(rgba, rect.width, rect.height, options);
	bitmap_paste(bitmap, mono, MAX(0, rect.x), MAX(0, rect.y));
	DestroyImage(cropped);
	DestroyImage(scaled);
	return bitmap;
}

/* Return a transparent image of the size of a GIF's screen. */
static Image *new_stage(const Image *first)
{
	Image *stage = AllocateImage(NULL);

	stage->columns = MAX(first->page.width, first->columns);
	stage->rows = MAX(first->page.height, first->rows);
	SetImage(stage, TransparentOpacity);
	return stage;
}

/* A GIF's frame is a patch on those before it. Return the whole, and prepare for the next. */
static Image *compose_frame(Image *stage, Image *patch, ExceptionInfo *exception)
{
	Image *whole = magick_check(CloneImage(stage, 0, 0, true, exception), exception);

	CompositeImage(whole, OverCompositeOp, patch, patch->page.x, patch->page.y);
	if (patch->dispose == BackgroundDispose) {
		SetImage(patch, TransparentOpacity);
		CompositeImage(stage, CopyCompositeOp, patch, patch->page.x, patch->page.y);
	} else if (patch->dispose != PreviousDispose) {
		CompositeImage(stage, CopyCompositeOp, whole, 0, 0);
	}
	return whole;
}

static bool is_invisible(const Image *image, ExceptionInfo *exception)
{
	for (unsigned long y = 0; y < image->rows; y++) {
		const PixelPacket *row = AcquireImagePixels(image, 0, y, image->columns, 1,
							    exception);

		for (unsigned long x = 0; x < image->columns; x++)
			if (!row || row[x].opacity != TransparentOpacity)
				return false;
	}
	return true;
}

static Image *upright(Image *image, ExceptionInfo *exception)
{
	if (!IsRGBColorspace(image->colorspace))
		TransformColorspace(image, RGBColorspace);
	/* Alpha is unset without a matte, and the fourth byte of a BMP's pixel often just zero. */
	if (!image->matte ||
	    (g_str_has_prefix(image->magick, "BMP") && is_invisible(image, exception)))
		SetImageOpacity(image, OpaqueOpacity);
	/* An offset, which PNG can store, is no part of the picture. */
	image->page = (RectangleInfo){};
	return magick_check(AutoOrientImage(image, image->orientation, exception), exception);
}

/* XBM and plain PBM are text, which an editor may have saved in its own way. */
static GByteArray *load_file(const char *path)
{
	GByteArray *file = input_load(path, MAX_FILE_MIB << 20);
	struct charset charset = { input_name(path) };
	char *text;

	if (!file)
		die("%s is too large: the limit is %d MiB", charset.source, MAX_FILE_MIB);
	if (!charset_of_mark(file->data, file->len))
		return file;
	text = charset_decode(&charset, file->data, file->len, true);
	charset_close(&charset);
	g_byte_array_unref(file);
	return g_byte_array_new_take((guint8 *)text, strlen(text));
}

/* With shrink_only, a picture that is smaller than width by height keeps its own size. */
struct picture picture_load(const char *path, const struct picture_options *options,
			    int width, int height, bool shrink_only)
{
	GByteArray *file = load_file(path);
	const char *name = input_name(path);
	struct picture picture = {};
	ExceptionInfo exception;
	Image *list, *stage;
	int total, number = 1;

	list = magick_decode(name, file, options->fit == FIT_NONE ? 0 : width, height);
	g_byte_array_unref(file);
	total = GetImageListLength(list);
	if (options->frame > total)
		die("--frame cannot be %d: %s has %d", options->frame, name, total);

	GetExceptionInfo(&exception);
	stage = strcmp(list->magick, "GIF") ? NULL : new_stage(list);
	picture.frames = g_new(struct frame, total);
	picture.plays = list->iterations;
	for (Image *image = list; image; image = image->next, number++) {
		Image *whole = stage ? compose_frame(stage, image, &exception) :
				       upright(image, &exception);

		if (shrink_only && (int)whole->columns <= width && (int)whole->rows <= height) {
			width = whole->columns;
			height = whole->rows;
		}
		if (!options->frame || options->frame == number)
			picture.frames[picture.count++] = (struct frame){
				convert(whole, options, width, height, &exception),
				image->delay > 1 ? image->delay * 10 : UNSTATED_DELAY_MS,
			};
		DestroyImage(whole);
	}
	g_clear_pointer(&stage, DestroyImage);
	DestroyImageList(list);
	DestroyExceptionInfo(&exception);
	return picture;
}

void picture_free(struct picture *picture)
{
	for (int i = 0; i < picture->count; i++)
		g_free(picture->frames[i].bitmap);
	g_free(picture->frames);
}
