// SPDX-License-Identifier: GPL-2.0-only
/* One row of characters as glyphs: joined, in visual order and on whole pixels. */
#include <raqm.h>

#include "graphics/text/faces.h"
#include "graphics/text/ink.h"
#include "graphics/text/shape.h"
#include "lib/report.h"

struct run {
	gunichar *text;
	size_t length;
	raqm_t *raqm;
	const raqm_glyph_t *glyphs;
	size_t count;
};

static int pixels(int position)
{
	return (position + 32) >> 6;
}

static void free_run(void *data)
{
	struct run *run = data;

	raqm_destroy(run->raqm);
	g_free(run->text);
	g_free(run);
}

static struct run *new_run(struct font *font, const gunichar *text, size_t length)
{
	g_autofree FT_Face *faces = faces_choose(font, text, length);
	struct run *run = g_new(struct run, 1);

	*run = (struct run){ g_memdup2(text, length * sizeof(*text)), length, raqm_create() };
	raqm_set_text(run->raqm, text, length);
	raqm_set_freetype_load_flags(run->raqm, FONT_LOAD_FLAGS);
	for (size_t i = 0; i < length; i++)
		raqm_set_freetype_face_range(run->raqm, faces[i], i, 1);
	if (!raqm_layout(run->raqm))
		die("cannot lay out the text");
	run->glyphs = raqm_get_glyphs(run->raqm, &run->count);
	return run;
}

/* A row is measured, broken and drawn in turn, so the font keeps the last one. */
static struct run shape(struct font *font, const gunichar *text, size_t length)
{
	struct font_cache *cache = font_cache(font);
	struct run *last = cache->data;

	if (!length)
		return (struct run){};
	if (!last || last->length != length || memcmp(last->text, text, length * sizeof(*text))) {
		g_clear_pointer(&last, free_run);
		last = new_run(font, text, length);
		*cache = (struct font_cache){ last, free_run };
	}
	return *last;
}

/* Return how far each character moves the pen: 0 for one that is part of the one before. */
int *shape_advances(struct font *font, const gunichar *text, size_t length)
{
	struct run run = shape(font, text, length);
	int *advances = g_new0(int, length);

	for (size_t i = 0; i < run.count; i++)
		advances[run.glyphs[i].cluster] += pixels(run.glyphs[i].x_advance);
	return advances;
}

int shape_width(struct font *font, const gunichar *text, size_t length)
{
	g_autofree int *advances = shape_advances(font, text, length);
	int width = 0;

	for (size_t i = 0; i < length; i++)
		width += advances[i];
	return width;
}

/* x and y are the top left corner of the row. */
void shape_draw(struct font *font, const gunichar *text, size_t length,
		struct bitmap *bitmap, int x, int y)
{
	struct run run = shape(font, text, length);

	for (size_t i = 0; i < run.count && x < bitmap->width; i++) {
		const raqm_glyph_t *glyph = &run.glyphs[i];
		FT_GlyphSlot slot = glyph->ftface->glyph;
		int left = x + pixels(glyph->x_offset);
		int top = y + font_baseline(font, glyph->ftface) - pixels(glyph->y_offset);

		x += pixels(glyph->x_advance);
		if (!font_render(glyph->ftface, glyph->index))
			continue;
		left += slot->bitmap_left;
		top -= slot->bitmap_top;
		for (int row = 0; row < (int)slot->bitmap.rows; row++)
			for (int column = 0; column < (int)slot->bitmap.width; column++)
				if (ink_at(&slot->bitmap, column, row))
					bitmap_set(bitmap, left + column, top + row, LIT);
	}
}
