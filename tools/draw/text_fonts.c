// SPDX-License-Identifier: GPL-2.0-only
/* The fonts among which text and notify find the largest that shows everything. */
#include "draw/text_fonts.h"

static const int crisp_sizes[MAX_TEXT_FONTS] = { DEFAULT_FONT_SIZE, 12, 8 };

/* With --size there is only that one. */
void text_fonts_open(struct text_fonts *choice, const struct text_options *options, int height)
{
	choice->count = 0;
	choice->asked_for = options->size;
	if (options->size) {
		choice->fonts[choice->count++] = font_open(options->font, options->size);
		return;
	}
	for (int i = 0; i < MAX_TEXT_FONTS; i++) {
		g_autofree char *error = NULL;

		if (crisp_sizes[i] > height && i + 1 < MAX_TEXT_FONTS)
			continue;
		choice->fonts[choice->count] = font_try_open(options->font, crisp_sizes[i], &error);
		if (!error)
			choice->count++;
	}
	/* A pixel font that has none of them gets its own size. */
	if (!choice->count) {
		int size = font_nearest_size(options->font, DEFAULT_FONT_SIZE);

		choice->fonts[choice->count++] = font_open(options->font, size);
	}
}

/* Who names a size knows best, but one that was chosen for them may be too small to read. */
void text_fonts_check(const struct text_fonts *choice, struct font *chosen, char **lines)
{
	for (; *lines && !choice->asked_for; lines++)
		font_warn_if_blurred(chosen, *lines);
}

void text_fonts_close(struct text_fonts *choice)
{
	for (int i = 0; i < choice->count; i++)
		font_close(choice->fonts[i]);
}
