// SPDX-License-Identifier: GPL-2.0-only
/* Measuring and drawing one row of characters. */
#include "graphics/text/ink.h"
#include "graphics/text/shape.h"
#include "graphics/text/shaper.h"

struct run {
	gunichar *text;
	size_t length;
	GArray *glyphs;
};

static void free_run(void *data)
{
	struct run *run = data;

	g_array_unref(run->glyphs);
	g_free(run->text);
	g_free(run);
}

/* A row is measured, broken and drawn in turn, so the font keeps the last one. */
static const GArray *shape(struct font *font, const gunichar *text, size_t length)
{
	struct font_cache *cache = font_cache(font);
	size_t size = length * sizeof(*text);
	struct run *last = cache->data;

	if (!last || last->length != length || (size && memcmp(last->text, text, size))) {
		g_clear_pointer(&last, free_run);
		last = g_new(struct run, 1);
		*last = (struct run){
			g_memdup2(text, size), length, shaper_glyphs(font, text, length)
		};
		*cache = (struct font_cache){ last, free_run };
	}
	return last->glyphs;
}

/* Return how far each character moves the pen: 0 for one that is part of the one before. */
int *shape_advances(struct font *font, const gunichar *text, size_t length)
{
	const GArray *glyphs = shape(font, text, length);
	int *advances = g_new0(int, length);

	for (unsigned int i = 0; i < glyphs->len; i++) {
		const struct glyph *glyph = &g_array_index(glyphs, struct glyph, i);

		advances[glyph->cluster] += glyph->advance;
	}
	return advances;
}

int shape_width(struct font *font, const gunichar *text, size_t length)
{
	const GArray *glyphs = shape(font, text, length);
	int width = 0;

	for (unsigned int i = 0; i < glyphs->len; i++)
		width += g_array_index(glyphs, struct glyph, i).advance;
	return width;
}

/* Return the box of the row's lit pixels, from its top left corner. */
struct rect shape_ink(struct font *font, const gunichar *text, size_t length)
{
	const GArray *glyphs = shape(font, text, length);
	struct rect all = {};
	int x = 0;

	for (unsigned int i = 0; i < glyphs->len; i++) {
		const struct glyph *glyph = &g_array_index(glyphs, struct glyph, i);

		if (ink_render(glyph->face, glyph->index)) {
			struct rect box = ink_box(glyph->face->glyph);

			box.x += x + glyph->x_offset;
			box.y += font_baseline(font, glyph->face) - glyph->y_offset;
			all = ink_union(all, box);
		}
		x += glyph->advance;
	}
	return all;
}

/* How wide a place the row needs: more than its width, if letters overhang. */
int shape_room(struct font *font, const gunichar *text, size_t length)
{
	int ink = shape_ink(font, text, length).width, width = shape_width(font, text, length);

	return MAX(ink, width);
}

/* x and y are the top left corner of the row. */
void shape_draw(struct font *font, const gunichar *text, size_t length,
		struct bitmap *bitmap, int x, int y)
{
	const GArray *glyphs = shape(font, text, length);

	for (unsigned int i = 0; i < glyphs->len; i++) {
		const struct glyph *glyph = &g_array_index(glyphs, struct glyph, i);
		int top = y + font_baseline(font, glyph->face) - glyph->y_offset;
		FT_GlyphSlot slot = glyph->face->glyph;
		int left = x + glyph->x_offset;

		x += glyph->advance;
		if (!ink_render(glyph->face, glyph->index))
			continue;
		left += slot->bitmap_left;
		top -= slot->bitmap_top;
		for (int row = 0; row < (int)slot->bitmap.rows; row++)
			for (int column = 0; column < (int)slot->bitmap.width; column++)
				if (ink_at(&slot->bitmap, column, row))
					bitmap_set(bitmap, left + column, top + row, LIT);
	}
}
