// SPDX-License-Identifier: GPL-2.0-only
/* Telling a picture file's format by its content. */
#include <errno.h>

#include "graphics/formats/detect.h"
#include "graphics/formats/formats.h"

#define HEAD_SIZE	4096
#define TEXT_SIZE	32	/* a file with a zero this early is not read as source */

static const struct {
	const char *signature;
	const char *name;
	void (*decode)(struct decoder *decoder);
} formats[] = {
	{ "^\\x89PNG", "PNG", decode_png },
	{ "^\\xff\\xd8\\xff", "JPEG", decode_jpeg },
	{ "^GIF8[79]a", "GIF", decode_gif },
	{ "^BM", "BMP", decode_bmp },
	{ "^RIFF....WEBP", "WebP", decode_webp },
	{ "^\\x00\\x00[\\x01\\x02]\\x00[^\\x00]\\x00", "ICO", decode_ico },
	{ "^\\s*P[1-6][\\s#]", "PNM", decode_pnm },
	{ "^\\s*(?=<).*<svg[\\s>:]", "SVG", decode_svg },
};

static bool matches(const char *signature, const char *head, size_t size)
{
	GRegex *regex = g_regex_new(signature, G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
	bool found = g_regex_match_full(regex, head, size, 0, 0, NULL, NULL);

	g_regex_unref(regex);
	return found;
}

/* Decode the file from its start. */
void detect_and_decode(struct decoder *decoder)
{
	const char *head = (const char *)decoder->bytes;
	size_t size = MIN(decoder->size, HEAD_SIZE);

	decoder->frames = 0;
	decoder->plays = 1;
	for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
		if (!matches(formats[i].signature, head, size))
			continue;
		decoder->format = formats[i].name;
		if (decoder->array->order != ORDER_UNKNOWN || decoder->array->width ||
		    decoder->array->name) {
			decoder_fail(decoder, "%s is a %s file, and only a C array takes %s",
				     decoder->name, decoder->format, "an order, a size or a name");
			return;
		}
		errno = 0;
		formats[i].decode(decoder);
		if (!decoder->frames)
			decoder_damaged(decoder, "it holds no picture");
		return;
	}
	decoder->format = "C";
	errno = 0;
	if (memchr(head, 0, MIN(size, TEXT_SIZE)) || !decode_array(decoder))
		decoder_fail(decoder, "%s is no %s picture, and no C array", decoder->name,
			     "BMP, PNG, JPEG, GIF, WebP, ICO, SVG, PBM or XBM");
}
