/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FORMATS_H
#define OLEDCTL_FORMATS_H

#include "graphics/formats/decoder.h"

#define PNG_SIGNATURE		"\x89PNG\r\n\x1a\n"
#define PNG_SIGNATURE_SIZE	8

static inline guint32 big_endian(const guint8 *bytes, int count)
{
	return count ? big_endian(bytes, count - 1) << 8 | bytes[count - 1] : 0;
}

static inline guint32 little_endian(const guint8 *bytes, int count)
{
	return count ? little_endian(bytes + 1, count - 1) << 8 | bytes[0] : 0;
}

void decode_bmp(struct decoder *decoder);
void decode_gif(struct decoder *decoder);
void decode_ico(struct decoder *decoder);
void decode_jpeg(struct decoder *decoder);
void decode_png(struct decoder *decoder);
void decode_pnm(struct decoder *decoder);
void decode_svg(struct decoder *decoder);
void decode_webp(struct decoder *decoder);
bool decode_array(struct decoder *decoder);

struct raster *decode_still_png(struct decoder *decoder, const guint8 *bytes, size_t size,
				bool has_checksums);
void decode_dib(struct decoder *decoder, const guint8 *header, const guint8 *pixels,
		const guint8 *end);
int exif_orientation(const guint8 *tiff, size_t size);
void emit_upright(struct decoder *decoder, const struct raster *raster, int orientation);

#endif
