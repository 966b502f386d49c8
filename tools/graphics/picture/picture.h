/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PICTURE_H
#define OLEDCTL_PICTURE_H

#include "graphics/picture/picture_options.h"

struct frame {
	struct bitmap *bitmap;
	int delay_ms;
};

/* A file's frames in black and white, all of one size. */
struct picture {
	struct frame *frames;
	int count;
	int plays;	/* 0 is without end */
	bool photograph;
};

struct picture picture_load(const char *path, const struct picture_options *options,
			    int width, int height);
char *picture_try_load(struct picture *picture, const char *path,
		       const struct picture_options *options, int width, int height);
void picture_free(struct picture *picture);

#endif
