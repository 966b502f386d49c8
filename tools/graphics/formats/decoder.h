/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DECODER_H
#define OLEDCTL_DECODER_H

#include "graphics/picture/packing.h"
#include "graphics/picture/raster.h"

#define MAX_FILE_MIB 64

/* What the user says about a C array, where its file does not. */
struct array_options {
	int order;		/* enum order */
	int width, height;	/* or 0 */
	const char *name;	/* or NULL */
	const char *prefix;	/* of the names of these options, for messages */
	int panel_width, panel_height;
};

/* Reads a picture file, and hands over one whole frame after another. */
struct decoder {
	/* Set these, and zero the rest. */
	void (*take_frame)(struct decoder *decoder, const struct raster *frame, int delay_ms);
	int wanted_side;	/* the longer side of its place, or 0 to keep its size */
	bool may_enlarge;
	int place_width, place_height;
	const struct array_options *array;

	const char *name;	/* what messages call the file */
	const char *format;
	guint8 *bytes;		/* the whole file, and a zero after it */
	size_t size;
	bool recoded;		/* it had a byte-order mark, and is now UTF-8 */
	int frames;		/* so far */
	int plays;		/* 0 is without end */
	char *error;		/* the first */
	char *note;		/* what was guessed, or NULL */
};

bool decoder_open(struct decoder *decoder, const char *path);

/* For the formats. Those that return bool give false once there is an error. */
bool decoder_check_size(struct decoder *decoder, gint64 width, gint64 height);
bool decoder_check_frames(struct decoder *decoder, gint64 count, int width, int height);
bool decoder_emit(struct decoder *decoder, const struct raster *frame, int delay_ms);
bool decoder_fail(struct decoder *decoder, const char *format, ...) G_GNUC_PRINTF(2, 3);
void decoder_note(struct decoder *decoder, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool decoder_damaged(struct decoder *decoder, const char *reason);

#endif
