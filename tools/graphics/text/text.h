/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TEXT_H
#define OLEDCTL_TEXT_H

#include "graphics/text/font.h"
#include "graphics/text/page.h"

/* The options that say what text to draw and in which font. */
struct text_options {
	const char *file, *encoding, *font;
	int size;	/* 0 if not given */
};

void text_add_options(struct text_options *options);
char *text_load(const struct text_options *options, char **words);
char *text_read_start(const char *path, const char *encoding, char **error);

#endif
