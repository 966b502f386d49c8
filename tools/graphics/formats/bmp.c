// SPDX-License-Identifier: GPL-2.0-only
/* BMP files, through stb_image, or GdkPixbuf for the compressed and the OS/2 kinds. */
#include <errno.h>
#include <stb/stb_image.h>

#include "graphics/formats/formats.h"

#define WINDOWS_HEADER_SIZE	40
#define HEADERS_SIZE		(14 + WINDOWS_HEADER_SIZE)
#define UNCOMPRESSED		0
#define BIT_FIELDS		3

/* The fourth byte of a pixel is often just zero, and no alpha. */
static void reveal_if_invisible(struct raster *raster)
{
	struct rgba *end = raster_row(raster, raster->height);

	for (const struct rgba *pixel = raster->pixels; pixel < end; pixel++)
		if (pixel->alpha)
			return;
	for (struct rgba *pixel = raster->pixels; pixel < end; pixel++)
		pixel->alpha = 255;
}

static bool is_plain(const guint8 *file)
{
	guint32 compression = little_endian(file + 30, 4);

	return little_endian(file + 14, 4) >= WINDOWS_HEADER_SIZE &&
	       (compression == UNCOMPRESSED || compression == BIT_FIELDS);
}

/* Of a compressed or an OS/2 file. GdkPixbuf would show what there is of a shorter one. */
static guint64 stated_size(const guint8 *file)
{
	if (little_endian(file + 14, 4) < WINDOWS_HEADER_SIZE)
		return little_endian(file + 2, 4);
	return (guint64)little_endian(file + 10, 4) + little_endian(file + 34, 4);
}

/* stb_image takes missing bytes for zeros. */
static bool is_whole(struct decoder *decoder, const guint8 *file)
{
	gint64 width = (gint32)little_endian(file + 18, 4);
	gint64 height = ABS((gint64)(gint32)little_endian(file + 22, 4));
	gint64 start = little_endian(file + 10, 4), bits = width * little_endian(file + 28, 2);

	if (!decoder_check_size(decoder, width, height))
		return false;
	if (start + (bits + 31) / 32 * 4 * (height - 1) + (bits + 7) / 8 > (gint64)decoder->size)
		return decoder_damaged(decoder, "it ends early");
	if (start < 14 + (gint64)little_endian(file + 14, 4))
		return decoder_damaged(decoder, "its pixels begin within its header");
	return true;
}

void decode_bmp(struct decoder *decoder)
{
	g_autofree guint8 *file = decoder_bytes(decoder);
	g_autofree struct raster *raster = NULL;
	int width, height, channels;
	stbi_uc *pixels = NULL;

	if (decoder->size < HEADERS_SIZE ||
	    (!is_plain(file) && stated_size(file) > decoder->size)) {
		decoder_damaged(decoder, "it ends early");
		return;
	}
	if (is_plain(file)) {
		if (!is_whole(decoder, file))
			return;
		pixels = stbi_load_from_memory(file, decoder->size, &width, &height, &channels, 4);
	}
	if (!pixels && errno == ENOMEM) {
		decoder_damaged(decoder, "it needs too much memory");
		return;
	}
	if (!pixels) {
		decode_with_pixbuf(decoder, "bmp", PIXBUF_PACKAGE, file, decoder->size);
		return;
	}
	raster = raster_new(width, height);
	memcpy(raster->pixels, pixels, (size_t)width * height * sizeof(struct rgba));
	stbi_image_free(pixels);
	reveal_if_invisible(raster);
	decoder_emit(decoder, raster, 0);
}
