// SPDX-License-Identifier: GPL-2.0-only
/* WebP files, still or animated, through libwebp. */
#include <webp/decode.h>
#include <webp/demux.h>

#include "formats/formats.h"

static void read_frames(struct decoder *decoder, WebPAnimDecoder *webp)
{
	g_autofree struct raster *raster = NULL;
	int shown_ms = 0, until_ms;
	WebPAnimInfo info;
	guint8 *pixels;

	WebPAnimDecoderGetInfo(webp, &info);
	decoder->plays = info.loop_count;
	raster = raster_new(info.canvas_width, info.canvas_height);
	while (!decoder->error && WebPAnimDecoderHasMoreFrames(webp)) {
		if (!WebPAnimDecoderGetNext(webp, &pixels, &until_ms)) {
			decoder_damaged(decoder, "a frame cannot be decoded");
			return;
		}
		memcpy(raster->pixels, pixels,
		       (size_t)raster->width * raster->height * sizeof(struct rgba));
		decoder_emit(decoder, raster, (unsigned int)until_ms - shown_ms);
		shown_ms = until_ms;
	}
}

void decode_webp(struct decoder *decoder)
{
	g_autofree guint8 *file = decoder_bytes(decoder);
	const WebPData data = { file, decoder->size };
	WebPAnimDecoder *webp;
	int width, height;

	if (!WebPGetInfo(file, decoder->size, &width, &height) ||
	    !decoder_check_size(decoder, width, height))
		return;
	webp = WebPAnimDecoderNew(&data, NULL);
	if (webp)
		read_frames(decoder, webp);
	WebPAnimDecoderDelete(webp);
}
