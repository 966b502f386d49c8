// SPDX-License-Identifier: GPL-2.0-only
/* A PNG file of one bit a pixel, white for lit. */
#include <png.h>

#include "graphics/formats/png_writer.h"
#include "lib/files.h"
#include "lib/report.h"

#define SMALL_PICTURE (132 * 132)

static void append(png_structp png, png_bytep bytes, size_t size)
{
	g_byte_array_append(png_get_io_ptr(png), bytes, size);
}

static void fail(png_structp png G_GNUC_UNUSED, const char *reason)
{
	die("cannot make a PNG: %s", reason);
}

void save_png(const struct bitmap *bitmap, const char *path)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, fail, NULL);
	png_infop info = png_create_info_struct(png);
	GByteArray *file = g_byte_array_new();

	if (!info)
		die("out of memory");
	png_set_write_fn(png, file, append, NULL);
	png_set_IHDR(png, info, bitmap->width, bitmap->height, 1, PNG_COLOR_TYPE_GRAY,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	/* A panel's picture is a kilobyte as it is, and a live preview writes many. */
	if (bitmap->width * bitmap->height <= SMALL_PICTURE) {
		png_set_compression_level(png, 0);
		png_set_compression_mem_level(png, 1);
	}
	png_write_info(png, info);
	png_set_packing(png);
	for (int y = 0; y < bitmap->height; y++)
		png_write_row(png, bitmap->pixels + y * bitmap->width);
	png_write_end(png, NULL);
	png_destroy_write_struct(&png, &info);
	output_save(path, file->data, file->len);
	g_byte_array_unref(file);
}
