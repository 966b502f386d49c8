/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TEXT_FONTS_H
#define OLEDCTL_TEXT_FONTS_H

#include "graphics/text/text.h"

#define MAX_TEXT_FONTS 3

/* The sizes of one font that a text may choose from, the largest first. */
struct text_fonts {
	struct font *fonts[MAX_TEXT_FONTS];
	int count;
	bool asked_for;	/* by --size */
};

void text_fonts_open(struct text_fonts *choice, const struct text_options *options, int height);
void text_fonts_check(const struct text_fonts *choice, struct font *chosen, char **lines);
void text_fonts_close(struct text_fonts *choice);

#endif
