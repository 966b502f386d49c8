// SPDX-License-Identifier: GPL-2.0-only
/* The orders in which programs for microcontrollers keep pixels in bytes. */
#include "graphics/picture/packing.h"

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

/* Whether a byte is part of a column. */
bool order_is_upright(enum order order)
{
	return orders[order].upright;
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
