/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PICTURE_OPTIONS_H
#define OLEDCTL_PICTURE_OPTIONS_H

#include "graphics/formats/decoder.h"
#include "graphics/picture/fit.h"

#define DEFAULT_PICTURE_OPTIONS \
	{ .fit = FIT_AUTOMATIC, .threshold = 128, .array = { ORDER_UNKNOWN, .prefix = "" } }

struct picture_options {
	int fit;	/* enum fit */
	int threshold;
	int background;	/* enum pixel: for what is transparent or not covered */
	int frame;	/* the only one wanted, from 1, or 0 for all */
	bool dither, invert;
	bool as_shape;		/* light what is opaque, whatever its colour */
	bool shrink_only;	/* a picture smaller than the area keeps its own size */
	struct array_options array;
	const char *array_size;	/* as the user wrote it, or NULL */
};

void picture_add_options(struct picture_options *options);
void picture_add_source_options(struct picture_options *options);
bool picture_parse_array_size(struct picture_options *options);

#endif
