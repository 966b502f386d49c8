// SPDX-License-Identifier: GPL-2.0-only
/* JPEG files, through libjpeg. */
#include <setjmp.h>
#include <stdio.h>

#include "graphics/formats/formats.h"

#ifdef HAVE_JPEG
#include <jpeglib.h>
#include <jerror.h>

#define OVERSAMPLING 4

struct reading {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct decoder *decoder;
	struct raster *raster;
	jmp_buf escape;
};

static void fail(j_common_ptr jpeg)
{
	struct reading *reading = jpeg->client_data;
	char reason[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, reason);
	decoder_damaged(reading->decoder, reason);
	longjmp(reading->escape, 1);
}

/* Padding, odd headers and the like lose no pixel, but these do. */
static void judge_message(j_common_ptr jpeg, int level)
{
	struct reading *reading = jpeg->client_data;
	int code = jpeg->err->msg_code;

	if (level >= 0)
		return;
	if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC ||
	    code == JWRN_BOGUS_PROGRESSION)
		fail(jpeg);
	/* A file of one scan that lacks more than its end marker also gives the first of those. */
	if (code == JWRN_JPEG_EOF && (!reading->jpeg.output_scanline || reading->jpeg.arith_code))
		fail(jpeg);
}

static int find_orientation(const struct jpeg_decompress_struct *jpeg)
{
	for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
		if (marker->data_length > 4 && !memcmp(marker->data, "Exif", 4))
			return exif_orientation(marker->data, marker->data_length);
	return 1;
}

/* JPEG stores the four inks inverted. */
static void mix_inks(struct rgba *row, int width)
{
	for (struct rgba *pixel = row; pixel < row + width; pixel++)
		*pixel = (struct rgba){
			pixel->red * pixel->alpha / 255, pixel->green * pixel->alpha / 255,
			pixel->blue * pixel->alpha / 255, 255,
		};
}

/* Only libjpeg-turbo can give four bytes a pixel by itself. */
static void add_alpha(struct rgba *row, int width)
{
	for (int x = width - 1; x >= 0; x--) {
		const guint8 *from = (guint8 *)row + 3 * x;
		struct rgba pixel = { from[0], from[1], from[2], 255 };

		row[x] = pixel;
	}
}

/*
 * Decode at a few times the size at which it will be shown: a fraction of a large picture
 * spares a small board, and twice a small one gives smoother edges.
 */
static void choose_scale(struct jpeg_decompress_struct *jpeg, const struct decoder *decoder)
{
	int shorter = MIN(jpeg->image_width, jpeg->image_height);
	int longer = MAX(jpeg->image_width, jpeg->image_height);
	int side = decoder->wanted_side;

	jpeg->scale_num = 1;
	jpeg->scale_denom = 1;
	if (side && shorter >= OVERSAMPLING * side)
		jpeg->scale_denom = shorter / (OVERSAMPLING * side);
	else if (side && (decoder->may_enlarge || longer > side))
		jpeg->scale_num = 2;
}

static void read_picture(struct reading *reading)
{
	struct jpeg_decompress_struct *jpeg = &reading->jpeg;
	struct decoder *decoder = reading->decoder;

	if (setjmp(reading->escape))
		return;
	jpeg_create_decompress(jpeg);
	jpeg_mem_src(jpeg, decoder->bytes, decoder->size);
	jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xffff);
	jpeg_read_header(jpeg, TRUE);
	if (!decoder_check_size(decoder, jpeg->image_width, jpeg->image_height))
		return;
	choose_scale(jpeg, decoder);
	if (jpeg->out_color_space != JCS_CMYK)
		jpeg->out_color_space = JCS_RGB;
	jpeg_start_decompress(jpeg);
	reading->raster = raster_new(jpeg->output_width, jpeg->output_height);
	while (jpeg->output_scanline < jpeg->output_height) {
		JSAMPROW row = (JSAMPROW)raster_row(reading->raster, jpeg->output_scanline);

		jpeg_read_scanlines(jpeg, &row, 1);
		if (jpeg->out_color_space == JCS_CMYK)
			mix_inks((struct rgba *)row, jpeg->output_width);
		else
			add_alpha((struct rgba *)row, jpeg->output_width);
	}
	emit_upright(decoder, reading->raster, find_orientation(jpeg));
}

void decode_jpeg(struct decoder *decoder)
{
	struct reading reading = { .decoder = decoder };

	reading.jpeg.err = jpeg_std_error(&reading.errors);
	reading.jpeg.client_data = &reading;
	reading.errors.error_exit = fail;
	reading.errors.emit_message = judge_message;
	read_picture(&reading);
	jpeg_destroy_decompress(&reading.jpeg);
	g_free(reading.raster);
}
#endif
