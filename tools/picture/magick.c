// SPDX-License-Identifier: GPL-2.0-only
/* Picture files, decoded and encoded by GraphicsMagick within fixed limits. */
#include <stdbool.h>

#include "picture/magick.h"
#include "support/files.h"
#include "support/report.h"

#define MAX_SIDE	16384
#define MAX_MEGAPIXELS	64	/* of all frames together */
#define MAX_PIXELS	(MAX_MEGAPIXELS * 1000000UL)
#define MAX_FRAMES	4096

/* The library knows formats that run programs or read other files: name only these to it. */
static const struct {
	const char *signature;
	const char *format;
} formats[] = {
	{ "^\\x89PNG", "PNG" },
	{ "^\\xff\\xd8\\xff", "JPEG" },
	{ "^GIF8[79]a", "GIF" },
	{ "^BM", "BMP" },
	{ "^P[1-6][\\s#]", "PNM" },
	{ "#\\s*define\\s+\\S*width\\s", "XBM" },
};

static void start(void)
{
	InitializeMagickEx(NULL, MAGICK_OPT_NO_SIGNAL_HANDER, NULL);
	SetMagickResourceLimit(ThreadsResource, 1);
	SetMagickResourceLimit(DiskResource, 0);
	SetMagickResourceLimit(MapResource, 0);
	/* A first look at a file must get through, so that the message can name its size. */
	SetMagickResourceLimit(MemoryResource, 2 * MAX_PIXELS * sizeof(PixelPacket));
}

/* Return the result of an operation of the library, or end the program with its reason. */
Image *magick_check(Image *result, const ExceptionInfo *exception)
{
	if (!result)
		die("cannot process the picture: %s", exception->reason ?: "out of memory");
	return result;
}

static const char *recognise(const GByteArray *file)
{
	const char *found = NULL;

	for (size_t i = 0; i < G_N_ELEMENTS(formats) && file->len && !found; i++) {
		GRegex *regex = g_regex_new(formats[i].signature, G_REGEX_RAW, 0, NULL);

		if (g_regex_match_full(regex, (char *)file->data, MIN(file->len, 4096), 0, 0,
				       NULL, NULL))
			found = formats[i].format;
		g_regex_unref(regex);
	}
	return found;
}

G_GNUC_NORETURN static void die_too_large(const char *name, const char *size)
{
	die("%s is too large (%s): at most %d pixels a side, %d megapixels in all, %d frames",
	    name, size, MAX_SIDE, MAX_MEGAPIXELS, MAX_FRAMES);
}

/* Return how many frames of this size are allowed. */
static unsigned long check_size(const char *name, const Image *image)
{
	unsigned long width = image->columns, height = image->rows, allowed;

	if (!strcmp(image->magick, "GIF")) {
		width = MAX(width, image->page.width);
		height = MAX(height, image->page.height);
	}
	if (MAX(width, height) > MAX_SIDE || width * height > MAX_PIXELS)
		die_too_large(name, g_strdup_printf("%lux%lu", width, height));
	allowed = MIN(MAX_FRAMES, MAX_PIXELS / MAX(1, width * height));
	if (GetImageListLength(image) > allowed)
		die_too_large(name, g_strdup_printf("over %lu frames of %lux%lu",
						    allowed, width, height));
	return allowed;
}

/* The library takes a GIF that is cut between two frames for a shorter animation. */
static bool lacks_gif_trailer(const GByteArray *file)
{
	return !memmem(file->data + file->len - MIN(file->len, 2), MIN(file->len, 2), "\0;", 2);
}

static Image *read_frames(const char *name, const ImageInfo *info, const GByteArray *file)
{
	ExceptionInfo exception;
	Image *image;

	GetExceptionInfo(&exception);
	image = BlobToImage(info, file->data, file->len, &exception);
	if (exception.severity == ResourceLimitError || exception.severity == CacheError)
		die_too_large(name, exception.reason);
	if (!image || exception.severity >= ErrorException ||
	    exception.severity == CorruptImageWarning)
		die("%s is a truncated or damaged %s file: %s", name, info->magick,
		    exception.reason ?: "it holds no picture");
	DestroyExceptionInfo(&exception);
	return image;
}

/* Return all frames. They will be shown at no more than width by height, unless that is 0. */
Image *magick_decode(const char *name, const GByteArray *file, int width, int height)
{
	const char *format = recognise(file);
	unsigned long frames;
	ImageInfo *info;
	Image *image;

	if (!format)
		die("%s is %s", name, file->len ? "no BMP, PNG, JPEG, PBM, XBM or GIF picture" :
						  "empty");
	if (!strcmp(format, "GIF") && lacks_gif_trailer(file))
		die("%s is a truncated or damaged GIF file: its end mark is missing", name);

	start();
	info = CloneImageInfo(NULL);
	g_strlcpy(info->magick, format, sizeof(info->magick));
	g_snprintf(info->filename, sizeof(info->filename), "%s:", format);
	info->ping = true;
	info->subrange = 1;
	image = read_frames(name, info, file);
	frames = check_size(name, image);
	DestroyImageList(image);

	info->ping = false;
	if (!strcmp(format, "GIF"))
		info->subrange = frames + 1;
	/* JPEG can be decoded at a fraction of its size, which spares a small board. */
	if (width && !strcmp(format, "JPEG")) {
		g_autofree char *hint = g_strdup_printf("%1$dx%1$d", 4 * MAX(width, height));

		CloneString(&info->size, hint);
	}
	image = read_frames(name, info, file);
	check_size(name, image);
	DestroyImageInfo(info);
	return image;
}

void magick_save_png(const struct bitmap *bitmap, const char *path)
{
	g_autofree guint8 *grey = g_malloc(bitmap->width * bitmap->height);
	ExceptionInfo exception;
	ImageInfo *info;
	Image *image;
	size_t size;
	void *png;

	for (int i = 0; i < bitmap->width * bitmap->height; i++)
		grey[i] = bitmap->pixels[i] == LIT ? 255 : 0;
	start();
	GetExceptionInfo(&exception);
	image = ConstituteImage(bitmap->width, bitmap->height, "I", CharPixel, grey, &exception);
	magick_check(image, &exception);
	g_strlcpy(image->magick, "PNG", sizeof(image->magick));
	info = CloneImageInfo(NULL);
	png = ImageToBlob(info, image, &size, &exception);
	if (!png)
		die("cannot make a PNG: %s", exception.reason);
	output_save(path, png, size);
	MagickFree(png);
	DestroyImageInfo(info);
	DestroyImage(image);
	DestroyExceptionInfo(&exception);
}
