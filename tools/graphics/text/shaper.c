// SPDX-License-Identifier: GPL-2.0-only
/* From characters to glyphs: joined, in visual order and on whole pixels. */
#include "graphics/text/faces.h"
#include "graphics/text/ink.h"
#include "graphics/text/scripts.h"
#include "graphics/text/shaper.h"
#include "lib/report.h"

#include <fontconfig/fontconfig.h>
#include <fontconfig/fcfreetype.h>

static int pixels(int position)
{
	return (position + 32) >> 6;
}

#ifdef HAVE_RAQM
#include <raqm.h>

static bool shape_fully(GArray *glyphs, const gunichar *text, const FT_Face *faces, size_t length)
{
	raqm_t *raqm = raqm_create();
	const raqm_glyph_t *next;
	size_t count;

	raqm_set_text(raqm, text, length);
	raqm_set_freetype_load_flags(raqm, FONT_LOAD_FLAGS);
	for (size_t i = 0; i < length; i++)
		raqm_set_freetype_face_range(raqm, faces[i], i, 1);
	if (!raqm_layout(raqm))
		die("cannot lay out the text");
	for (next = raqm_get_glyphs(raqm, &count); count--; next++) {
		struct glyph glyph = {
			next->ftface, next->index, next->cluster,
			pixels(next->x_offset), pixels(next->y_offset), pixels(next->x_advance),
		};

		g_array_append_val(glyphs, glyph);
	}
	raqm_destroy(raqm);
	return true;
}
#else
static bool shape_fully(GArray *glyphs G_GNUC_UNUSED, const gunichar *text,
			const FT_Face *faces G_GNUC_UNUSED, size_t length)
{
	static bool warned;

	for (size_t i = 0; i < length && !warned; i++) {
		warned = script_needs_shaper(g_unichar_get_script(text[i]));
		if (warned)
			note("this oledctl was built without raqm, so U+%04X and its like are %s",
			     text[i], "neither joined nor put in order");
	}
	return false;
}
#endif

/* A glyph for each character, from left to right, is all that Latin and Chinese need. */
static void shape_simply(const struct font *font, GArray *glyphs, const gunichar *text,
			 const FT_Face *faces, size_t length)
{
	for (size_t i = 0; i < length; i++) {
		struct glyph glyph = { faces[i], FcFreeTypeCharIndex(faces[i], text[i]), i };

		if ((faces_is_invisible(text[i]) && !font_has_icon(font, text[i])) ||
		    FT_Load_Glyph(glyph.face, glyph.index, FONT_LOAD_FLAGS))
			continue;
		glyph.advance = pixels(glyph.face->glyph->advance.x);
		g_array_append_val(glyphs, glyph);
	}
}

/* Return an array of struct glyph. */
GArray *shaper_glyphs(struct font *font, const gunichar *text, size_t length)
{
	GArray *glyphs = g_array_new(FALSE, FALSE, sizeof(struct glyph));
	g_autofree FT_Face *faces = faces_choose(font, text, length);
	bool icons = false;

	/* A full shaper would take the code of an icon for what it means in Unicode. */
	for (size_t i = 0; i < length; i++)
		icons |= font_has_icon(font, text[i]);
	if (!length || icons || !shape_fully(glyphs, text, faces, length))
		shape_simply(font, glyphs, text, faces, length);
	return glyphs;
}
