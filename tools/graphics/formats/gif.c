// SPDX-License-Identifier: GPL-2.0-only
/* GIF files, through giflib, one frame at a time. A frame is a patch on those before it. */
#include "graphics/formats/formats.h"

#ifdef HAVE_GIF
#include <gif_lib.h>

static const GraphicsControlBlock no_control = { .TransparentColor = NO_TRANSPARENT_COLOR };

struct reading {
	struct decoder *decoder;
	size_t offset;
	bool starved;
	GifFileType *gif;
	GraphicsControlBlock control;	/* for the next frame */
	struct raster *stage;
	int counted, widest, tallest;	/* of the frames, in the first pass */
};

static int supply(GifFileType *gif, GifByteType *to, int size)
{
	struct reading *reading = gif->UserData;

	reading->starved |= (size_t)size > reading->decoder->size - reading->offset;
	if (reading->starved)
		return 0;
	memcpy(to, reading->decoder->bytes + reading->offset, size);
	reading->offset += size;
	return size;
}

/* Each block begins with its length. */
static bool read_extension(struct reading *reading)
{
	GifByteType *block;
	bool loops = false;
	int code;

	if (!DGifGetExtension(reading->gif, &code, &block))
		return false;
	if (block && code == GRAPHICS_EXT_FUNC_CODE)
		DGifExtensionToGCB(block[0], block + 1, &reading->control);
	if (block && code == APPLICATION_EXT_FUNC_CODE)
		loops = block[0] == 11 && !memcmp(block + 1, "NETSCAPE2.0", 11);
	while (block) {
		if (!DGifGetExtensionNext(reading->gif, &block))
			return false;
		if (block && loops && block[0] >= 3 && block[1] == 1)
			reading->decoder->plays = little_endian(block + 2, 2);
	}
	return true;
}

static void put_row(struct reading *reading, const GifPixelType *indices, int y)
{
	const GifImageDesc *patch = &reading->gif->Image;
	const ColorMapObject *map = patch->ColorMap ?: reading->gif->SColorMap;
	struct raster *stage = reading->stage;
	int width = y < stage->height ? MIN(patch->Width, stage->width - patch->Left) : 0;

	for (int x = 0; x < width; x++) {
		GifColorType colour = { indices[x], indices[x], indices[x] };

		if (map && indices[x] < map->ColorCount)
			colour = map->Colors[indices[x]];
		if (indices[x] != reading->control.TransparentColor)
			raster_row(stage, y)[patch->Left + x] =
				(struct rgba){ colour.Red, colour.Green, colour.Blue, 255 };
	}
}

static bool read_rows(struct reading *reading)
{
	static const struct {
		int first, step;
	} plain[] = { { 0, 1 }, {} }, interlaced[] = { { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 }, {} };
	const GifImageDesc *patch = &reading->gif->Image;
	g_autofree GifPixelType *indices = g_malloc0(patch->Width);

	for (typeof(*plain) *pass = patch->Interlace ? interlaced : plain; pass->step; pass++) {
		for (int y = pass->first; y < patch->Height; y += pass->step) {
			if (!DGifGetLine(reading->gif, indices, patch->Width))
				return false;
			put_row(reading, indices, patch->Top + y);
		}
	}
	return true;
}

/* The compressed pixels are passed over, so a file beyond the limits is refused at once. */
static bool count_frame(struct reading *reading)
{
	GifFileType *gif = reading->gif;
	GifByteType *block;
	int code_size;

	reading->widest = MAX(reading->widest, MAX(gif->SWidth, gif->Image.Width));
	reading->tallest = MAX(reading->tallest, MAX(gif->SHeight, gif->Image.Height));
	if (!decoder_check_size(reading->decoder, gif->Image.Width, gif->Image.Height) ||
	    !decoder_check_size(reading->decoder, reading->widest, reading->tallest) ||
	    !decoder_check_frames(reading->decoder, ++reading->counted, reading->widest,
				  reading->tallest) ||
	    !DGifGetCode(gif, &code_size, &block))
		return false;
	while (block)
		if (!DGifGetCodeNext(gif, &block))
			return false;
	return true;
}

static bool read_frame(struct reading *reading)
{
	GifFileType *gif = reading->gif;
	const GifImageDesc *patch = &gif->Image;
	g_autofree struct raster *before = NULL;

	if (!reading->stage)
		reading->stage = raster_new(MAX(gif->SWidth, patch->Width),
					    MAX(gif->SHeight, patch->Height));
	if (reading->control.DisposalMode == DISPOSE_PREVIOUS)
		before = raster_copy(reading->stage);
	if (!read_rows(reading) ||
	    !decoder_emit(reading->decoder, reading->stage, 10 * reading->control.DelayTime))
		return false;
	if (before) {
		g_free(reading->stage);
		reading->stage = g_steal_pointer(&before);
	}
	if (reading->control.DisposalMode == DISPOSE_BACKGROUND)
		raster_clear(reading->stage,
			     (struct rect){ patch->Left, patch->Top, patch->Width, patch->Height });
	reading->control = no_control;
	return true;
}

/* Read up to the end mark, without which the file may be cut between two frames. */
static bool read_records(struct reading *reading, bool (*take_frame)(struct reading *reading))
{
	GifRecordType type;

	do {
		/* Some encoders leave stray bytes between records. */
		if (!DGifGetRecordType(reading->gif, &type) &&
		    reading->gif->Error != D_GIF_ERR_WRONG_RECORD)
			return false;
		if (type == EXTENSION_RECORD_TYPE && !read_extension(reading))
			return false;
		if (type == IMAGE_DESC_RECORD_TYPE &&
		    !(DGifGetImageDesc(reading->gif) && take_frame(reading)))
			return false;
	} while (type != TERMINATE_RECORD_TYPE);
	return true;
}

static void read_file(struct decoder *decoder, bool (*take_frame)(struct reading *reading))
{
	struct reading reading = { decoder, .control = no_control };
	int code = 0;

	reading.gif = DGifOpen(&reading, supply, &code);
	if (!reading.gif || !read_records(&reading, take_frame))
		decoder_damaged(decoder, reading.starved ? "it ends early" :
				GifErrorString(reading.gif ? reading.gif->Error : code) ?:
				"giflib gives no reason");
	DGifCloseFile(reading.gif, &code);
	g_free(reading.stage);
}

void decode_gif(struct decoder *decoder)
{
	read_file(decoder, count_frame);
	if (!decoder->error)
		read_file(decoder, read_frame);
}
#endif
