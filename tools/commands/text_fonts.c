// SPDX-License-Identifier: GPL-2.0-only
/* The fonts among which text and notify find the largest that shows everything. */
#include "commands/text_fonts.h"
#include "support/report.h"

static const int crisp_sizes[MAX_TEXT_FONTS] = { DEFAULT_FONT_SIZE, 12, 8 };

/* With --size there is only that one. */
void text_fonts_open(struct text_fonts *choice, const struct text_options *options, int height)
{
	g_autofree char *first_error = NULL;

	choice->count = 0;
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
		else if (!first_error)
			first_error = g_steal_pointer(&error);
	}
	if (!choice->count)
		die("%s", first_error);
}

void text_fonts_close(struct text_fonts *choice)
{
	for (int i = 0; i < choice->count; i++)
		font_close(choice->fonts[i]);
}
