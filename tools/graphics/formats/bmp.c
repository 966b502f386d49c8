// SPDX-License-Identifier: GPL-2.0-only
/*
 * BMP files, and the bitmaps in icons. No library is used: stb_image and GdkPixbuf each refuse
 * some kinds and misread others, such as those with a palette between bit fields and pixels.
 */
#include "graphics/formats/formats.h"

#define FILE_HEADER_SIZE	14
#define PIXELS_OFFSET_AT	10
#define CORE_HEADER_SIZE	12	/* of OS/2 1.x */
#define INFO_HEADER_SIZE	40	/* the bit fields follow it, or continue a longer one */
#define ALPHA_HEADER_SIZE	56

enum compression { UNCOMPRESSED, RLE8, RLE4, BIT_FIELDS };
enum escape { END_OF_ROW, END_OF_PICTURE, JUMP };

struct bmp {
	const guint8 *at, *end;
	gint64 width, height;
	bool top_down;
	int depth;
	guint32 compression;
	guint32 masks[4];	/* red, green, blue and alpha */
	struct rgba palette[256];
};

/* Return the next bytes, or NULL if there are not so many. */
static const guint8 *take(struct bmp *bmp, gint64 count)
{
	if (count > bmp->end - bmp->at)
		return NULL;
	bmp->at += count;
	return bmp->at - count;
}

/* Entries that the file lacks are black. */
static void read_palette(struct bmp *bmp, guint32 count, int entry_size)
{
	for (guint32 i = 0; i < G_N_ELEMENTS(bmp->palette); i++) {
		const guint8 *entry = i < count ? take(bmp, entry_size) : NULL;

		bmp->palette[i] = entry ? (struct rgba){ entry[2], entry[1], entry[0], 255 } :
					  (struct rgba){ .alpha = 255 };
	}
}

static bool read_header(struct bmp *bmp)
{
	static const guint32 masks_16[4] = { 0x7c00, 0x3e0, 0x1f };
	static const guint32 masks_32[4] = { 0xff0000, 0xff00, 0xff, 0xff000000 };
	guint32 size = bmp->end - bmp->at < 4 ? 0 : little_endian(bmp->at, 4);
	const guint8 *start = size < CORE_HEADER_SIZE ? NULL : take(bmp, size);
	int side = size == CORE_HEADER_SIZE ? 2 : 4;
	guint8 header[ALPHA_HEADER_SIZE] = {};
	guint32 colours;

	if (!start)
		return false;
	memcpy(header, start, MIN(size, sizeof(header)));
	bmp->width = (gint32)little_endian(header + 4, side);
	bmp->height = (gint32)little_endian(header + 4 + side, side);
	bmp->top_down = bmp->height < 0;
	bmp->height = ABS(bmp->height);
	bmp->depth = little_endian(header + 6 + 2 * side, 2);
	bmp->compression = little_endian(header + 16, 4);
	memcpy(bmp->masks, bmp->depth == 16 ? masks_16 : masks_32, sizeof(bmp->masks));
	if (bmp->compression == BIT_FIELDS) {
		if (size == INFO_HEADER_SIZE && take(bmp, 12))
			memcpy(header + size, start + size, 12);
		for (int i = 0; i < 4; i++)
			bmp->masks[i] = little_endian(header + INFO_HEADER_SIZE + 4 * i, 4);
	}
	colours = bmp->depth <= 8 ? 1 << bmp->depth : 0;
	read_palette(bmp, little_endian(header + 32, 4) ?: colours,
		     size == CORE_HEADER_SIZE ? 3 : 4);
	return true;
}

static bool is_known_kind(const struct bmp *bmp)
{
	int depth = bmp->depth;

	if (bmp->compression == RLE8 || bmp->compression == RLE4)
		return depth == (bmp->compression == RLE8 ? 8 : 4);
	if (depth == 16 || depth == 32)
		return bmp->compression == UNCOMPRESSED || bmp->compression == BIT_FIELDS;
	return bmp->compression == UNCOMPRESSED && (depth == 24 || (depth && 8 % depth == 0));
}

/* A field's bits are repeated to fill a byte, so that its highest value is 255. */
static guint8 channel(guint32 pixel, guint32 mask)
{
	guint32 value;

	if (!mask)
		return 0;
	value = (pixel & mask) << __builtin_clz(mask);
	for (int bits = __builtin_popcount(mask); bits < 8; bits *= 2)
		value |= value >> bits;
	return value >> 24;
}

static int index_at(const guint8 *bytes, int x, int depth)
{
	return bytes[x * depth / 8] >> (8 - depth - x * depth % 8) & ((1 << depth) - 1);
}

static struct rgba pixel_at(const struct bmp *bmp, const guint8 *bytes, int x)
{
	guint32 pixel;

	if (bmp->depth <= 8)
		return bmp->palette[index_at(bytes, x, bmp->depth)];
	pixel = little_endian(bytes + x * bmp->depth / 8, bmp->depth / 8);
	return (struct rgba){
		channel(pixel, bmp->masks[0]), channel(pixel, bmp->masks[1]),
		channel(pixel, bmp->masks[2]), channel(pixel, bmp->masks[3]),
	};
}

static struct rgba *row_of(const struct bmp *bmp, struct raster *raster, int y)
{
	return raster_row(raster, bmp->top_down ? y : raster->height - 1 - y);
}

/* Rows are padded to four bytes, which some programs forget for the last. */
static const guint8 *take_row(struct bmp *bmp, int depth)
{
	int size = (bmp->width * depth + 7) / 8;
	const guint8 *row = take(bmp, size);

	take(bmp, -size & 3);
	return row;
}

/* Where all of the alpha is zero there is none, and only an icon's mask makes holes. */
static bool read_rows(struct bmp *bmp, struct raster *raster, bool has_mask)
{
	bool has_alpha = false;

	for (int y = 0; y < raster->height; y++) {
		const guint8 *bytes = take_row(bmp, bmp->depth);
		struct rgba *row = row_of(bmp, raster, y);

		if (!bytes)
			return false;
		for (int x = 0; x < raster->width; x++) {
			row[x] = pixel_at(bmp, bytes, x);
			has_alpha |= bmp->depth > 8 && row[x].alpha;
		}
	}
	for (int y = 0; y < raster->height && !has_alpha; y++) {
		const guint8 *mask = has_mask ? take_row(bmp, 1) : NULL;

		if (has_mask && !mask)
			return false;
		for (int x = 0; x < raster->width; x++)
			row_of(bmp, raster, y)[x].alpha = mask && index_at(mask, x, 1) ? 0 : 255;
	}
	return true;
}

/* Each code is a count and a byte to repeat, or a zero and then an escape or a literal count. */
static bool read_runs(struct bmp *bmp, struct raster *raster)
{
	int x = 0, y = 0, per_byte = 8 / bmp->depth;
	const guint8 *code, *bytes;

	while (y < raster->height && (code = take(bmp, 2))) {
		int count = code[0] ?: code[1];

		if (code[0] || count > JUMP) {
			bytes = code[0] ? code + 1 : take(bmp, (count * bmp->depth + 15) / 16 * 2);
			if (!bytes)
				return false;
			for (int i = 0; i < count && x < raster->width; i++)
				row_of(bmp, raster, y)[x++] =
					pixel_at(bmp, bytes, code[0] ? i % per_byte : i);
		} else if (count == END_OF_PICTURE) {
			return true;
		} else if (count == END_OF_ROW) {
			x = 0;
			y++;
		} else {
			bytes = take(bmp, 2);
			if (!bytes)
				return false;
			x = MIN(x + bytes[0], raster->width);
			y += bytes[1];
		}
	}
	return y >= raster->height || (y == raster->height - 1 && x == raster->width);
}

/* With pixels NULL it is an icon's: they follow the palette, and its height counts a mask too. */
void decode_dib(struct decoder *decoder, const guint8 *header, const guint8 *pixels,
		const guint8 *end)
{
	struct bmp bmp = { header, pixels ?: end };
	g_autofree struct raster *raster = NULL;
	bool compressed;

	if (!read_header(&bmp)) {
		decoder_damaged(decoder, "its header is not whole");
		return;
	}
	if (!is_known_kind(&bmp)) {
		decoder_fail(decoder, "%s is an unknown kind of %s file (%d bits, compression %u)",
			     decoder->name, decoder->format, bmp.depth, bmp.compression);
		return;
	}
	bmp.at = pixels ?: bmp.at;
	bmp.end = end;
	bmp.height /= pixels ? 1 : 2;
	if (!decoder_check_size(decoder, bmp.width, bmp.height))
		return;
	raster = raster_new(bmp.width, bmp.height);
	compressed = bmp.compression == RLE8 || bmp.compression == RLE4;
	if (compressed ? read_runs(&bmp, raster) : read_rows(&bmp, raster, !pixels))
		decoder_emit(decoder, raster, 0);
	else
		decoder_damaged(decoder, "it ends early");
}

void decode_bmp(struct decoder *decoder)
{
	const guint8 *file = decoder->bytes;

	if (decoder->size < FILE_HEADER_SIZE ||
	    little_endian(file + PIXELS_OFFSET_AT, 4) > decoder->size)
		decoder_damaged(decoder, "it ends early");
	else
		decode_dib(decoder, file + FILE_HEADER_SIZE,
			   file + little_endian(file + PIXELS_OFFSET_AT, 4), file + decoder->size);
}
