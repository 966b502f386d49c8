// SPDX-License-Identifier: GPL-2.0-only
/* The one field of a camera's Exif data that matters here: which way up the picture is. */
#include "graphics/formats/formats.h"

#define ORIENTATION_TAG	0x112
#define ENTRY_SIZE	12

/* Return 1 to 8, where 1 is upright. */
int exif_orientation(const guint8 *tiff, size_t size)
{
	guint32 (*number)(const guint8 *bytes, int count);
	size_t at, entries;

	if (size >= 6 && !memcmp(tiff, "Exif\0", 6)) {
		tiff += 6;
		size -= 6;
	}
	if (size < 8)
		return 1;
	number = tiff[0] == 'I' ? little_endian : big_endian;
	at = number(tiff + 4, 4);
	if (at > size - 2)
		return 1;
	entries = MIN(number(tiff + at, 2), (size - at - 2) / ENTRY_SIZE);
	for (const guint8 *entry = tiff + at + 2; entries--; entry += ENTRY_SIZE) {
		guint32 value = number(entry + 8, 2);

		if (number(entry, 2) == ORIENTATION_TAG && value >= 1 && value <= 8)
			return value;
	}
	return 1;
}

void emit_upright(struct decoder *decoder, const struct raster *raster, int orientation)
{
	g_autofree struct raster *turned = NULL;

	if (orientation != 1)
		turned = raster_upright(raster, orientation);
	decoder_emit(decoder, turned ?: raster, 0);
}
