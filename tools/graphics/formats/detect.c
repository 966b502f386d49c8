// SPDX-License-Identifier: GPL-2.0-only
/* Telling a picture file's format by its content. */
#include <errno.h>

#include "graphics/formats/detect.h"
#include "graphics/formats/formats.h"

#define HEAD_SIZE	4096
#define TEXT_SIZE	32	/* a file with a zero this early is not read as source */

#ifndef HAVE_GIF
#define decode_gif NULL
#endif
#ifndef HAVE_JPEG
#define decode_jpeg NULL
#endif
#ifndef HAVE_NETPBM
#define decode_pnm NULL
#endif
#if !defined(HAVE_WEBP) || !defined(HAVE_WEBPDEMUX)
#define decode_webp NULL
#endif

static const struct format {
	const char *signature;
	const char *name;
	void (*decode)(struct decoder *decoder);
	const char *library;	/* that a build may lack */
} formats[] = {
	{ "^\\x89PNG", "PNG", decode_png },
	{ "^\\xff\\xd8\\xff", "JPEG", decode_jpeg, "libjpeg" },
	{ "^GIF8[79]a", "GIF", decode_gif, "giflib" },
	{ "^BM", "BMP", decode_bmp },
	{ "^RIFF....WEBP", "WebP", decode_webp, "libwebp" },
	{ "^\\x00\\x00[\\x01\\x02]\\x00[^\\x00]\\x00", "ICO", decode_ico },
	{ "^\\s*P[1-6][\\s#]", "PNM", decode_pnm, "libnetpbm" },
	{ "^\\s*(?=<).*<svg[\\s>:]", "SVG", decode_svg },
};

static const struct format *find_format(const struct decoder *decoder)
{
	for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
		g_autoptr(GRegex) regex = g_regex_new(formats[i].signature,
						      G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);

		if (g_regex_match_full(regex, (const char *)decoder->bytes,
				       MIN(decoder->size, HEAD_SIZE), 0, 0, NULL, NULL))
			return &formats[i];
	}
	return NULL;
}

void detect_and_decode(struct decoder *decoder)
{
	const struct array_options *array = decoder->array;
	const struct format *format = find_format(decoder);

	decoder->format = format ? format->name : "C";
	decoder->frames = 0;
	decoder->plays = 1;
	errno = 0;
	if (!format) {
		if (memchr(decoder->bytes, 0, MIN(decoder->size, TEXT_SIZE)) ||
		    !decode_array(decoder))
			decoder_fail(decoder, "%s is no %s picture, and no C array", decoder->name,
				     "BMP, PNG, JPEG, GIF, WebP, ICO, SVG, PBM or XBM");
	} else if (array->order != ORDER_UNKNOWN || array->width || array->name) {
		decoder_fail(decoder, "%s is a %s file, and only a C array takes %s",
			     decoder->name, format->name, "an order, a size or a name");
	} else if (!format->decode) {
		decoder_fail(decoder, "%s is a %s file, and this oledctl was built without %s",
			     decoder->name, format->name, format->library);
	} else {
		format->decode(decoder);
	}
	if (!decoder->frames)
		decoder_damaged(decoder, "it holds no picture");
}
