// SPDX-License-Identifier: GPL-2.0-only
/* What the decoders of all formats share: the file, the limits and the messages. */
#include <errno.h>

#include "graphics/formats/decoder.h"
#include "lib/charset.h"
#include "lib/files.h"

#define MAX_SIDE		16384
#define MAX_MEGAPIXELS		64
#define MAX_FRAMES		4096
#define MAX_TOTAL_MEGAPIXELS	2000	/* of all frames, which bounds the time */

bool decoder_fail(struct decoder *decoder, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!decoder->error)
		decoder->error = g_strdup_vprintf(format, args);
	va_end(args);
	return false;
}

void decoder_note(struct decoder *decoder, const char *format, ...)
{
	g_autofree char *before = decoder->note;
	g_autofree char *more = NULL;
	va_list args;

	va_start(args, format);
	more = g_strdup_vprintf(format, args);
	va_end(args);
	decoder->note = g_strconcat(before ?: decoder->name, before ? "; " : ": ", more, NULL);
}

bool decoder_damaged(struct decoder *decoder, const char *reason)
{
	if (errno == ENOMEM)
		return decoder_fail(decoder, "out of memory while reading %s", decoder->name);
	return decoder_fail(decoder, "%s is a truncated or damaged %s file: %s",
			    decoder->name, decoder->format, reason);
}

bool decoder_check_size(struct decoder *decoder, gint64 width, gint64 height)
{
	if (width < 1 || height < 1)
		return decoder_damaged(decoder, "it has no pixels");
	if (MAX(width, height) > MAX_SIDE || width * height > MAX_MEGAPIXELS * 1000000)
		return decoder_fail(decoder,
				    "%s is too large (%lldx%lld): at most %d pixels a side and %d megapixels",
				    decoder->name, (long long)width, (long long)height,
				    MAX_SIDE, MAX_MEGAPIXELS);
	return true;
}

/* A format that can count its frames asks before it decodes any. */
bool decoder_check_frames(struct decoder *decoder, gint64 count, int width, int height)
{
	if (count > MAX_FRAMES || count * width * height > MAX_TOTAL_MEGAPIXELS * 1000000LL)
		return decoder_fail(decoder,
				    "%s is too large (frames of %dx%d): at most %d frames and %d megapixels in all",
				    decoder->name, width, height, MAX_FRAMES, MAX_TOTAL_MEGAPIXELS);
	return true;
}

bool decoder_emit(struct decoder *decoder, const struct raster *frame, int delay_ms)
{
	if (!decoder_check_frames(decoder, ++decoder->frames, frame->width, frame->height))
		return false;
	decoder->take_frame(decoder, frame, delay_ms);
	return true;
}

/* If this succeeds, the caller is to free decoder->bytes. */
bool decoder_open(struct decoder *decoder, const char *path)
{
	const char *failed;
	GByteArray *file = input_try_load(path, MAX_FILE_MIB << 20, &failed);

	decoder->name = input_name(path);
	if (failed)
		return decoder_fail(decoder, "cannot %s %s: %s", failed, decoder->name,
				    g_strerror(errno));
	if (!file)
		return decoder_fail(decoder, "%s is too large: the limit is %d MiB",
				    decoder->name, MAX_FILE_MIB);
	decoder->size = file->len;
	decoder->bytes = g_byte_array_free(g_byte_array_append(file, (guint8 *)"", 1), FALSE);

	/* Arrays, SVG and plain PBM are text, which an editor may have saved in its own way. */
	decoder->recoded = charset_of_mark(decoder->bytes, decoder->size);
	if (decoder->recoded) {
		struct charset charset = { .source = decoder->name, .lenient = true };
		char *text = charset_decode(&charset, decoder->bytes, decoder->size, true);

		charset_close(&charset);
		g_free(decoder->bytes);
		decoder->bytes = (guint8 *)text;
		decoder->size = strlen(text);
	}
	if (decoder->size)
		return true;
	g_free(decoder->bytes);
	return decoder_fail(decoder, "%s is empty", decoder->name);
}
