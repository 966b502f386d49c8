// SPDX-License-Identifier: GPL-2.0-only
/* WebP files, still or animated, through libwebp. */
#include "graphics/formats/formats.h"

#if defined(HAVE_WEBP) && defined(HAVE_WEBPDEMUX)
#include <webp/decode.h>
#include <webp/demux.h>

static void read_frames(struct decoder *decoder, WebPAnimDecoder *webp)
{
	g_autofree struct raster *raster = NULL;
	int shown_ms = 0, until_ms;
	WebPAnimInfo info;
	guint8 *pixels;

	WebPAnimDecoderGetInfo(webp, &info);
	if (!decoder_check_frames(decoder, info.frame_count, info.canvas_width, info.canvas_height))
		return;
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

/* The decoder of animations would keep two more copies of the picture. */
static void read_still(struct decoder *decoder, const WebPData *data, int width, int height)
{
	g_autofree struct raster *raster = raster_new(width, height);
	size_t pitch = width * sizeof(struct rgba);

	if (WebPDecodeRGBAInto(data->bytes, data->size, (guint8 *)raster->pixels, pitch * height,
			       pitch))
		decoder_emit(decoder, raster, 0);
}

void decode_webp(struct decoder *decoder)
{
	const guint8 *file = decoder->bytes;
	const WebPData data = { file, decoder->size };
	WebPBitstreamFeatures features;
	WebPAnimDecoder *webp;

	if (WebPGetFeatures(file, decoder->size, &features) != VP8_STATUS_OK ||
	    !decoder_check_size(decoder, features.width, features.height))
		return;
	if (!features.has_animation)
		return read_still(decoder, &data, features.width, features.height);
	webp = WebPAnimDecoderNew(&data, NULL);
	if (webp)
		read_frames(decoder, webp);
	WebPAnimDecoderDelete(webp);
}
#endif
