// SPDX-License-Identifier: GPL-2.0-only
/* PNG files. libpng knows no animation, so each frame is wrapped as a PNG of its own for it. */
#include "graphics/formats/formats.h"

#define CHUNK_OVERHEAD	12	/* length, type and checksum */
#define HEADER_SIZE	13
#define CONTROL_SIZE	26

enum disposal { DISPOSE_NONE, DISPOSE_CLEAR, DISPOSE_RESTORE };

struct chunk {
	const guint8 *type, *data;
	size_t size;
};

struct animation {
	struct decoder *decoder;
	const guint8 *header;
	const guint8 *control;	/* of the frame that is being gathered, or NULL */
	GByteArray *colours;	/* the chunks that all frames share */
	GByteArray *pixels;
	struct raster *stage;
};

/* Move on to the next whole chunk, or from an empty one to the first. */
static bool next_chunk(struct chunk *chunk, const guint8 *file, size_t size)
{
	size_t at = chunk->data ? chunk->data - file + chunk->size + 4 : PNG_SIGNATURE_SIZE;

	if (at + CHUNK_OVERHEAD > size || big_endian(file + at, 4) > size - at - CHUNK_OVERHEAD)
		return false;
	*chunk = (struct chunk){ file + at + 4, file + at + 8, big_endian(file + at, 4) };
	return true;
}

static bool is(const struct chunk *chunk, const char *type, size_t least)
{
	return !memcmp(chunk->type, type, 4) && chunk->size >= least;
}

/* The checksum is left at zero. The pixels have one of their own. */
static void append_chunk(GByteArray *png, const void *type, const guint8 *data, size_t size)
{
	const guint32 length = GUINT32_TO_BE(size), checksum = 0;

	g_byte_array_append(png, (const guint8 *)&length, 4);
	g_byte_array_append(png, type, 4);
	g_byte_array_append(png, data, size);
	g_byte_array_append(png, (const guint8 *)&checksum, 4);
}

static struct raster *decode_patch(struct animation *animation)
{
	GByteArray *png = g_byte_array_new();
	guint8 header[HEADER_SIZE];
	struct raster *patch;

	memcpy(header, animation->header, HEADER_SIZE);
	memcpy(header, animation->control + 4, 8);
	g_byte_array_append(png, (guint8 *)PNG_SIGNATURE, PNG_SIGNATURE_SIZE);
	append_chunk(png, "IHDR", header, HEADER_SIZE);
	g_byte_array_append(png, animation->colours->data, animation->colours->len);
	append_chunk(png, "IDAT", animation->pixels->data, animation->pixels->len);
	patch = decode_still_png(animation->decoder, png->data, png->len, false);
	g_byte_array_unref(png);
	return patch;
}

static void put_patch(struct raster *stage, const struct raster *patch, int x, int y, bool blend)
{
	for (int row = 0; row < patch->height; row++) {
		struct rgba *to = raster_row(stage, y + row) + x, *from = raster_row(patch, row);

		for (int column = 0; column < patch->width; column++) {
			if (blend)
				raster_blend(&to[column], from[column]);
			else
				to[column] = from[column];
		}
	}
}

static void finish_frame(struct animation *animation)
{
	const guint8 *control = animation->control;
	gint64 x = big_endian(control + 12, 4), y = big_endian(control + 16, 4);
	int delay_ms = 1000 * big_endian(control + 20, 2) / (big_endian(control + 22, 2) ?: 100);
	g_autofree struct raster *patch = decode_patch(animation);
	g_autofree struct raster *before = NULL;
	struct raster *stage = animation->stage;

	if (!patch)
		return;
	if (x + patch->width > stage->width || y + patch->height > stage->height) {
		decoder_damaged(animation->decoder, "a frame lies outside the picture");
		return;
	}
	if (control[24] == DISPOSE_RESTORE)
		before = raster_copy(stage);
	put_patch(stage, patch, x, y, control[25]);
	decoder_emit(animation->decoder, stage, delay_ms);
	if (before)
		put_patch(stage, before, 0, 0, false);
	if (control[24] == DISPOSE_CLEAR)
		raster_clear(stage, (struct rect){ x, y, patch->width, patch->height });
}

static void add_chunk(struct animation *animation, const struct chunk *chunk)
{
	if (is(chunk, "PLTE", 0) || is(chunk, "tRNS", 0))
		append_chunk(animation->colours, chunk->type, chunk->data, chunk->size);
	if (is(chunk, "IDAT", 0))
		g_byte_array_append(animation->pixels, chunk->data, chunk->size);
	if (is(chunk, "fdAT", 4))
		g_byte_array_append(animation->pixels, chunk->data + 4, chunk->size - 4);
	if (is(chunk, "fcTL", CONTROL_SIZE)) {
		if (animation->control)
			finish_frame(animation);
		animation->control = chunk->data;
		g_byte_array_set_size(animation->pixels, 0);
	}
}

static int count_frames(const struct decoder *decoder)
{
	struct chunk chunk = {};
	int count = 0;

	while (next_chunk(&chunk, decoder->bytes, decoder->size) && !is(&chunk, "IEND", 0))
		count += is(&chunk, "fcTL", CONTROL_SIZE);
	return count;
}

static void decode_animation(struct decoder *decoder, const guint8 *file, guint32 frames)
{
	struct animation animation = { decoder };
	struct chunk chunk = {};
	guint32 width, height;

	if (!next_chunk(&chunk, file, decoder->size) || !is(&chunk, "IHDR", HEADER_SIZE))
		return;
	width = big_endian(chunk.data, 4);
	height = big_endian(chunk.data + 4, 4);
	if (!decoder_check_size(decoder, width, height) ||
	    !decoder_check_frames(decoder, count_frames(decoder), width, height))
		return;
	animation.header = chunk.data;
	animation.stage = raster_new(width, height);
	animation.colours = g_byte_array_new();
	animation.pixels = g_byte_array_new();
	while (!decoder->error && next_chunk(&chunk, file, decoder->size) && !is(&chunk, "IEND", 0))
		add_chunk(&animation, &chunk);
	if (!decoder->error && animation.control)
		finish_frame(&animation);
	if ((guint32)decoder->frames < frames)
		decoder_damaged(decoder, "frames are missing");
	g_byte_array_unref(animation.colours);
	g_byte_array_unref(animation.pixels);
	g_free(animation.stage);
}

void decode_png(struct decoder *decoder)
{
	const guint8 *file = decoder->bytes;
	g_autofree struct raster *raster = NULL;
	struct chunk chunk = {};
	int orientation = 1;

	while (next_chunk(&chunk, file, decoder->size)) {
		if (is(&chunk, "eXIf", 0))
			orientation = exif_orientation(chunk.data, chunk.size);
		if (is(&chunk, "acTL", 8)) {
			decoder->plays = MIN(big_endian(chunk.data + 4, 4), G_MAXINT);
			decode_animation(decoder, file, big_endian(chunk.data, 4));
			return;
		}
	}
	raster = decode_still_png(decoder, file, decoder->size, true);
	if (raster)
		emit_upright(decoder, raster, orientation);
}
