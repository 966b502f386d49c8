// SPDX-License-Identifier: GPL-2.0-only
/* Choosing a face for each character of a row, and one for a whole word where that matters. */
#include "graphics/text/faces.h"
#include "graphics/text/scripts.h"

#define SMALLEST_LEGIBLE_OUTLINE 12

/* Joiners and selectors have no glyph. */
bool faces_is_invisible(gunichar character)
{
	return (character >= 0xfe00 && character <= 0xfe0f) ||
	       g_unichar_type(character) == G_UNICODE_FORMAT;
}

/* An accent is best in its letter's face. */
static bool joins_previous(gunichar character, FT_Face previous)
{
	if (!previous)
		return false;
	return faces_is_invisible(character) ||
	       (g_unichar_ismark(character) && FT_Get_Char_Index(previous, character));
}

/* East Asian characters stand each by itself, in a square. */
static bool begins_word(gunichar character)
{
	return g_unichar_isalpha(character) && !g_unichar_iswide(character) &&
	       g_unichar_get_script(character) > G_UNICODE_SCRIPT_INHERITED;
}

static size_t word_length(const gunichar *text, size_t length)
{
	GUnicodeScript script = g_unichar_get_script(text[0]);
	size_t end = 1;

	while (end < length && (g_unichar_get_script(text[end]) == script ||
				g_unichar_get_script(text[end]) == G_UNICODE_SCRIPT_INHERITED))
		end++;
	return end;
}

/* Small pixel fonts are much alike, so a word may mix those. */
static bool faces_clash(const struct font *font, const FT_Face *faces, size_t length)
{
	bool mixed = false, outline = false;

	for (size_t i = 0; i < length; i++) {
		mixed |= faces[i] != faces[0];
		outline |= FT_IS_SCALABLE(faces[i]);
	}
	return mixed && font_size(font) >= SMALLEST_LEGIBLE_OUTLINE &&
	       (outline || font_size(font) > FONT_LARGEST_REGULAR);
}

static void unify_word(struct font *font, const gunichar *word, FT_Face *faces, size_t length)
{
	GUnicodeScript script = g_unichar_get_script(word[0]);
	FT_Face face;

	if (!script_needs_rules(script) && !faces_clash(font, faces, length))
		return;
	face = font_word_face(font, word, length, script);
	if (!face && script_needs_rules(script) && length > 1)
		script_warn_unshaped(script);
	for (size_t i = 0; face && i < length; i++)
		faces[i] = face;
}

/* Return as many faces as there are characters. */
FT_Face *faces_choose(struct font *font, const gunichar *text, size_t length)
{
	FT_Face *faces = g_new(FT_Face, length), face = NULL;

	for (size_t i = 0; i < length; i++) {
		if (font_has_icon(font, text[i]) || !joins_previous(text[i], face))
			face = font_face(font, text[i]);
		faces[i] = face;
	}
	for (size_t i = 0, taken; i < length; i += taken) {
		taken = 1;
		if (begins_word(text[i])) {
			taken = word_length(text + i, length - i);
			unify_word(font, text + i, faces + i, taken);
		}
	}
	return faces;
}
