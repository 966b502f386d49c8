// SPDX-License-Identifier: GPL-2.0-only
/* Where the pixels of glyphs really are, whatever their font says. */
#include "graphics/text/ink.h"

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

/* The smallest box around two. One of no width is nowhere. */
struct rect ink_union(struct rect a, struct rect b)
{
	int x = MIN(a.x, b.x), y = MIN(a.y, b.y);

	if (!a.width || !b.width)
		return a.width ? a : b;
	return (struct rect){
		x, y, MAX(a.x + a.width, b.x + b.width) - x, MAX(a.y + a.height, b.y + b.height) - y
	};
}

/* Return the box of a glyph's lit pixels, counted from the pen to the right and down. */
struct rect ink_box(FT_GlyphSlot glyph)
{
	struct rect box = {};

	for (int y = 0; y < (int)glyph->bitmap.rows; y++) {
		for (int x = 0; x < (int)glyph->bitmap.width; x++) {
			struct rect pixel = { glyph->bitmap_left + x, y - glyph->bitmap_top, 1, 1 };

			if (ink_at(&glyph->bitmap, x, y))
				box = ink_union(box, pixel);
		}
	}
	return box;
}

/* Return the origin, moved no further than it takes to bring its ink into a room that holds it. */
int ink_keep_inside(int origin, int start, int length, int room)
{
	return length && length <= room ? CLAMP(origin, -start, room - length - start) : origin;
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
		struct rect box = ink_render(face, glyph) ? ink_box(face->glyph) : (struct rect){};
		int above = -box.y, below = box.y + box.height;

		if (!box.width)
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
