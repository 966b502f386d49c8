// SPDX-License-Identifier: GPL-2.0-only
/* Windows icons, which hold one picture in several sizes, each as a PNG or as a kind of BMP. */
#include "graphics/formats/formats.h"

#define HEADER_SIZE	6
#define ENTRY_SIZE	16
#define ENTRY_LENGTH	8
#define ENTRY_OFFSET	12

/* By width, where 0 stands for 256, and then by bits a pixel. */
static int merit(const guint8 *entry)
{
	return (entry[0] ?: 256) << 8 | entry[6];
}

static void decode_entry(struct decoder *decoder, const guint8 *file, const guint8 *entry)
{
	guint32 size = little_endian(entry + ENTRY_LENGTH, 4);
	guint32 offset = little_endian(entry + ENTRY_OFFSET, 4);
	g_autofree struct raster *raster = NULL;

	if ((guint64)offset + size > decoder->size || size < PNG_SIGNATURE_SIZE) {
		decoder_damaged(decoder, "it ends early");
		return;
	}
	if (memcmp(file + offset, PNG_SIGNATURE, PNG_SIGNATURE_SIZE))
		return decode_dib(decoder, file + offset, NULL, file + offset + size);
	raster = decode_still_png(decoder, file + offset, size, true);
	if (raster)
		decoder_emit(decoder, raster, 0);
}

void decode_ico(struct decoder *decoder)
{
	const guint8 *file = decoder->bytes;
	const guint8 *entries = file + HEADER_SIZE, *best = entries;
	size_t count = little_endian(file + 4, 2);

	if (HEADER_SIZE + count * ENTRY_SIZE > decoder->size) {
		decoder_damaged(decoder, "it ends early");
		return;
	}
	for (size_t i = 1; i < count; i++)
		if (merit(entries + i * ENTRY_SIZE) > merit(best))
			best = entries + i * ENTRY_SIZE;
	decode_entry(decoder, file, best);
}
