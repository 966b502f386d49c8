// SPDX-License-Identifier: GPL-2.0-only
/* The orders in which programs for microcontrollers keep pixels in bytes. */
#include <math.h>

#include "picture/packing.h"

#define SAMPLE_SIDE	256
#define SAMPLE_PIXELS	(SAMPLE_SIDE * SAMPLE_SIDE)
#define STRAY_BIT_COST	16

static const struct {
	const char *name;
	bool upright;		/* a byte is part of a column, not of a row */
	bool downwards;		/* the next byte lies below, not to the right */
	bool msb_first;
	const char *description;	/* by which the order of old files is known, so it stays */
} orders[] = {
	[ORDER_PAGES] = { "pages", true, false, false,
		"A byte is 8 pixels of one column, bit 0 on top and\n"
		" * 1 lit. Bytes run from left to right, one page of 8 rows after another." },
	[ORDER_GFX] = { "gfx", false, false, true,
		"A byte is 8 pixels of one row, bit 7 on the left and\n"
		" * 1 lit. Each row begins a new byte, as Adafruit GFX's drawBitmap() expects." },
	[ORDER_XBM] = { "xbm", false, false, false,
		"A byte is 8 pixels of one row, bit 0 on the left and\n"
		" * 1 lit. Each row begins a new byte, as in an XBM file." },
	[ORDER_COLUMNS] = { "columns", true, true, true,
		"A byte is 8 pixels of one column, bit 7 on top and\n"
		" * 1 lit. Bytes run from top to bottom, one column after another." },
	[ORDER_PAGES_MSB] = { "pages-msb", true, false, true,
		"A byte is 8 pixels of one column, bit 7 on top and\n"
		" * 1 lit. Bytes run from left to right, one page of 8 rows after another." },
	[ORDER_COLUMNS_LSB] = { "columns-lsb", true, true, false,
		"A byte is 8 pixels of one column, bit 0 on top and\n"
		" * 1 lit. Bytes run from top to bottom, one column after another." },
};

const char *order_name(enum order order)
{
	return orders[order].name;
}

const char *order_description(enum order order)
{
	return orders[order].description;
}

size_t packing_size(struct packing packing)
{
	if (orders[packing.order].upright)
		return (size_t)(packing.height + 7) / 8 * packing.width;
	return (size_t)(packing.width + 7) / 8 * packing.height;
}

/* Return the index of a pixel's byte, and its bit there. */
static size_t locate(struct packing packing, int x, int y, guint8 *mask)
{
	int bit = (orders[packing.order].upright ? y : x) % 8;

	*mask = orders[packing.order].msb_first ? 0x80 >> bit : 1 << bit;
	if (!orders[packing.order].upright)
		return (size_t)(packing.width + 7) / 8 * y + x / 8;
	if (orders[packing.order].downwards)
		return (size_t)(packing.height + 7) / 8 * x + y / 8;
	return (size_t)y / 8 * packing.width + x;
}

bool packing_get(struct packing packing, const guint8 *bytes, int x, int y)
{
	guint8 mask;
	size_t index = locate(packing, x, y, &mask);

	return bytes[index] & mask;
}

/* A set bit is lit. */
guint8 *packing_pack(enum order order, const struct bitmap *bitmap)
{
	struct packing packing = { order, bitmap->width, bitmap->height };
	guint8 *bytes = g_malloc0(packing_size(packing));

	for (int y = 0; y < bitmap->height; y++) {
		for (int x = 0; x < bitmap->width; x++) {
			guint8 mask;
			size_t index = locate(packing, x, y, &mask);

			if (bitmap_get(bitmap, x, y) == LIT)
				bytes[index] |= mask;
		}
	}
	return bytes;
}

/* Count each square of 3x3 pixels by its look, in the middle of a large picture. */
static void count_squares(struct packing packing, const guint8 *bytes, int *counts)
{
	int width = MIN(packing.width, SAMPLE_SIDE), height = MIN(packing.height, SAMPLE_SIDE);
	int left = (packing.width - width) / 2, top = (packing.height - height) / 2;

	for (int y = top; y + 2 < top + height; y++) {
		for (int x = left, square = 0; x < left + width; x++) {
			for (int row = y; row < y + 3; row++)
				square = (square << 1 | packing_get(packing, bytes, x, row)) & 0x1ff;
			counts[square] += x >= left + 2;
		}
	}
}

/* The bits that fill up the last bytes of rows or columns are all alike in the right order. */
static size_t count_stray_bits(struct packing packing, const guint8 *bytes)
{
	struct packing whole = packing;
	size_t counts[2] = {};

	if (orders[packing.order].upright)
		whole.height = (packing.height + 7) / 8 * 8;
	else
		whole.width = (packing.width + 7) / 8 * 8;
	for (int y = 0; y < whole.height; y++)
		for (int x = y < packing.height ? packing.width : 0; x < whole.width; x++)
			counts[packing_get(whole, bytes, x, y)]++;
	return MIN(counts[0], counts[1]);
}

/*
 * How scrambled frames look in an order: the entropy of their small squares.
 * Unlike a count of edges, that is low for a dithered picture too. It is the
 * same for a picture that is mirrored or turned.
 */
double packing_disorder(struct packing packing, const guint8 *bytes, size_t frames)
{
	size_t sampled = MIN(frames, 1 + SAMPLE_PIXELS / ((size_t)packing.width * packing.height));
	int counts[0x200] = {}, total = 0;
	double bits = 0;

	for (size_t i = 0; i < sampled; i++) {
		const guint8 *frame = bytes + i * frames / sampled * packing_size(packing);

		count_squares(packing, frame, counts);
		bits += STRAY_BIT_COST * count_stray_bits(packing, frame);
	}
	for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
		total += counts[i];
	for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
		if (counts[i])
			bits += counts[i] * log2((double)total / counts[i]);
	return bits;
}
