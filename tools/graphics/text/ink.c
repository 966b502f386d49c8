// SPDX-License-Identifier: GPL-2.0-only
/* Where the pixels of glyphs really are, whatever their font says. */
#include "graphics/text/ink.h"
#include "lib/bitmap.h"

#define SAMPLE_GLYPHS 94	/* in a font for text, all of ASCII */

/* Put a glyph's bitmap in face->glyph. */
bool ink_render(FT_Face face, unsigned int glyph)
{
	int flags = FONT_LOAD_FLAGS | FT_LOAD_RENDER;

	/* Its own hints lose whole strokes at small sizes. */
	if (g_str_has_prefix(face->family_name ?: "", "WenQuanYi"))
		flags |= FT_LOAD_FORCE_AUTOHINT;
	return !FT_Load_Glyph(face, glyph, flags);
}

bool ink_at(const FT_Bitmap *glyph, int x, int y)
{
	const unsigned char *row = glyph->buffer + y * glyph->pitch;

	if (glyph->pixel_mode == FT_PIXEL_MODE_MONO)
		return row[x / 8] & 0x80 >> x % 8;
	return glyph->pixel_mode == FT_PIXEL_MODE_GRAY && row[x] >= glyph->num_grays / 2;
}

/* Find how far a glyph reaches above and below the baseline. Return false if it is blank. */
bool ink_rows(FT_GlyphSlot glyph, int *above, int *below)
{
	bool found = false;

	for (int y = 0; y < (int)glyph->bitmap.rows; y++) {
		for (int x = 0; x < (int)glyph->bitmap.width; x++) {
			if (!ink_at(&glyph->bitmap, x, y))
				continue;
			if (!found)
				*above = glyph->bitmap_top - y;
			*below = y + 1 - glyph->bitmap_top;
			found = true;
			break;
		}
	}
	return found;
}

/*
 * A few brackets or tails may leave a line by design. If many glyphs do, the
 * font's measures are wrong: move the baseline and widen the line to hold them.
 */
void ink_fit_line(FT_Face face, int *baseline, int *height)
{
	int most_above = -BITMAP_MAX_SIDE, most_below = -BITMAP_MAX_SIDE, seen = 0, outside = 0;
	FT_ULong code = ' ';
	FT_UInt glyph;

	while (seen < SAMPLE_GLYPHS && (code = FT_Get_Next_Char(face, code, &glyph))) {
		int above, below;

		if (!ink_render(face, glyph) || !ink_rows(face->glyph, &above, &below))
			continue;
		seen++;
		outside += above > *baseline || *baseline + below > *height;
		most_above = MAX(most_above, above);
		most_below = MAX(most_below, below);
	}
	if (outside <= seen / 4 || most_above + most_below > BITMAP_MAX_SIDE)
		return;
	*height = MAX(*height, most_above + most_below);
	*baseline = CLAMP(*baseline, most_above, *height - most_below);
}
