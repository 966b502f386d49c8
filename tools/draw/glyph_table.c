// SPDX-License-Identifier: GPL-2.0-only
/* Characters as bitmaps of one height and on one baseline, with none of their pixels cut off. */
#include "draw/glyph_table.h"
#include "graphics/text/ink.h"
#include "graphics/text/shape.h"
#include "lib/report.h"

static void free_glyph(void *glyph)
{
	g_free(((struct table_glyph *)glyph)->bitmap);
}

static GArray *new_table(void)
{
	GArray *glyphs = g_array_new(FALSE, FALSE, sizeof(struct table_glyph));

	g_array_set_clear_func(glyphs, free_glyph);
	return glyphs;
}

/* The box around the ink of all the characters, were they drawn at one place. */
static struct rect common_ink(struct font *font, const gunichar *characters, int count)
{
	struct rect all = {};

	for (int i = 0; i < count; i++)
		all = ink_union(all, shape_ink(font, &characters[i], 1));
	return all;
}

/* The bitmap spans the advance, and whatever overhangs that. */
static struct table_glyph draw_glyph(struct font *font, gunichar character, int height, int y)
{
	struct rect ink = shape_ink(font, &character, 1);
	struct table_glyph glyph = { NULL, MIN(0, ink.x), shape_width(font, &character, 1) };
	int width = MAX(MAX(glyph.advance, ink.x + ink.width) - glyph.left, 1);

	if (MAX(width, height) > BITMAP_MAX_SIDE)
		die("U+%04X takes %dx%d pixels; the limit is %d a side", character, width, height,
		    BITMAP_MAX_SIDE);
	glyph.bitmap = bitmap_new(width, height, DARK);
	shape_draw(font, &character, 1, glyph.bitmap, -glyph.left, y);
	return glyph;
}

/* Return an array of struct table_glyph, as high as a line unless the glyphs need more. */
GArray *glyph_table_make(struct font *font, const gunichar *characters, int count)
{
	GArray *glyphs = new_table();
	struct rect ink = common_ink(font, characters, count);
	int height = MAX(font_height(font), ink.height);
	int y = ink_keep_inside(0, ink.y, ink.height, height);

	for (int i = 0; i < count; i++) {
		struct table_glyph glyph = draw_glyph(font, characters[i], height, y);

		g_array_append_val(glyphs, glyph);
	}
	return glyphs;
}

/* The same with each glyph in the middle of a cell; or NULL and what does not fit. */
GArray *glyph_table_in_cells(struct font *font, const gunichar *characters, int count,
			     int width, int height, char **error)
{
	struct rect all = common_ink(font, characters, count);
	int y = ink_keep_inside((height - font_height(font)) / 2, all.y, all.height, height);
	g_autoptr(GArray) glyphs = new_table();

	if (all.height > height) {
		*error = g_strdup_printf("at size %d the glyphs are %d pixels high",
					 font_size(font), all.height);
		return NULL;
	}
	for (int i = 0; i < count; i++) {
		struct rect ink = shape_ink(font, &characters[i], 1);
		int x = (width - shape_width(font, &characters[i], 1)) / 2;
		struct table_glyph glyph = { .advance = width };

		if (ink.width > width) {
			*error = g_strdup_printf("at size %d, U+%04X is %d pixels wide",
						 font_size(font), characters[i], ink.width);
			return NULL;
		}
		glyph.bitmap = bitmap_new(width, height, DARK);
		shape_draw(font, &characters[i], 1, glyph.bitmap,
			   ink_keep_inside(x, ink.x, ink.width, width), y);
		g_array_append_val(glyphs, glyph);
	}
	return g_steal_pointer(&glyphs);
}
