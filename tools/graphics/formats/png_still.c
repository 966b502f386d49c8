// SPDX-License-Identifier: GPL-2.0-only
/* One PNG picture, through libpng. */
#include <png.h>

#include "graphics/formats/formats.h"

struct reading {
	struct decoder *decoder;
	const guint8 *bytes;
	size_t left;
	struct raster *raster;
};

static void fail(png_structp png, const char *reason)
{
	struct reading *reading = png_get_error_ptr(png);

	decoder_damaged(reading->decoder, reason);
	png_longjmp(png, 1);
}

static void ignore(png_structp png G_GNUC_UNUSED, const char *warning G_GNUC_UNUSED)
{
}

static void supply(png_structp png, png_bytep to, size_t size)
{
	struct reading *reading = png_get_io_ptr(png);

	if (size > reading->left)
		png_error(png, "it ends early");
	memcpy(to, reading->bytes, size);
	reading->bytes += size;
	reading->left -= size;
}

static bool read_rows(struct reading *reading, png_structp png, png_infop info)
{
	png_uint_32 width, height;
	int passes;

	if (setjmp(png_jmpbuf(png)))
		return false;
	png_set_read_fn(png, reading, supply);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	width = png_get_image_width(png, info);
	height = png_get_image_height(png, info);
	if (!decoder_check_size(reading->decoder, width, height))
		return false;

	/* Expanding also turns a colour key into alpha. */
	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);
	reading->raster = raster_new(width, height);
	for (png_uint_32 row = 0; row < passes * height; row++)
		png_read_row(png, (png_bytep)raster_row(reading->raster, row % height), NULL);
	return true;
}

/* Return NULL after an error. */
struct raster *decode_still_png(struct decoder *decoder, const guint8 *bytes, size_t size,
				bool has_checksums)
{
	struct reading reading = { decoder, bytes, size };
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reading, fail, ignore);
	png_infop info = png_create_info_struct(png);

	if (!has_checksums)
		png_set_crc_action(png, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
	if (!info || !read_rows(&reading, png, info))
		g_clear_pointer(&reading.raster, g_free);
	png_destroy_read_struct(&png, &info, NULL);
	return reading.raster;
}
