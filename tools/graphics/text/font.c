// SPDX-License-Identifier: GPL-2.0-only
/* Choosing, for each character, an installed face that is crisp at the wanted size. */
#include "graphics/text/catalog.h"
#include "graphics/text/font.h"
#include "graphics/text/font_file.h"
#include "graphics/text/ink.h"
#include "graphics/text/scripts.h"

#include <fontconfig/fcfreetype.h>
#include "lib/report.h"

#define SOFT_HYPHEN	0xad
#define TALL_HAN	0x9ad8
/* The width of a letter of LARGE_FAMILY, in thousandths of its size. */
#define LARGE_ADVANCE	602
#define SMALLEST_CLEAR_HAN 12

struct candidate {
	FcPattern *pattern;
	FT_Face face;	/* opened when first needed */
	bool broken;
	int baseline;
};

struct font {
	FT_Library library;
	GPtrArray *patterns;		/* the best first */
	struct candidate *candidates;	/* one for each */
	FT_Face first;
	int size, height, baseline;
	int first_baseline;		/* which differs if the font's measures are wrong */
	char *name;			/* or NULL */
	unsigned int named;		/* how many of the patterns are that font's */
	bool quiet;
	struct font_cache cache;
};

/* The large face is narrowed to half its height, as the small ones are: 12:34 then fits at 48. */
static int pixel_width(const struct font *font, FcPattern *pattern)
{
	if (font->named || !font_is_large(font) || !catalog_has_family(pattern, LARGE_FAMILY))
		return font->size;
	return (font->size / 2 * 1000 + LARGE_ADVANCE / 2) / LARGE_ADVANCE;
}

static bool open_face(struct font *font, struct candidate *candidate)
{
	if (candidate->face || candidate->broken)
		return !candidate->broken;
	candidate->face = font_file_open(font->library, candidate->pattern);
	candidate->broken =
		!candidate->face ||
		FT_Set_Pixel_Sizes(candidate->face, pixel_width(font, candidate->pattern),
				   font->size);
	if (candidate->broken)
		return false;

	/* Han characters fill their square, so beside Latin ones they may have to sit lower. */
	if (FT_Get_Char_Index(candidate->face, TALL_HAN) &&
	    ink_render(candidate->face, FT_Get_Char_Index(candidate->face, TALL_HAN)))
		candidate->baseline = candidate->face->glyph->bitmap_top;
	candidate->face->generic.data = candidate;
	return true;
}

/* Some bitmap fonts fill the places of characters that they lack with blanks. */
static bool is_placeholder(FT_Face face, gunichar character)
{
	return !FT_IS_SCALABLE(face) && g_unichar_isgraph(character) &&
	       ink_render(face, FT_Get_Char_Index(face, character)) && !ink_box(face->glyph).width;
}

static bool shapes(FcPattern *pattern, GUnicodeScript script)
{
	FcChar8 *capabilities = (FcChar8 *)"";

	FcPatternGetString(pattern, FC_CAPABILITY, 0, &capabilities);
	return script_has_rules_in(script, (char *)capabilities);
}

static bool covers(FcPattern *pattern, gunichar character)
{
	FcCharSet *characters;

	if (FcPatternGetCharSet(pattern, FC_CHARSET, 0, &characters) ||
	    !FcCharSetHasChar(characters, character))
		return false;
	/* Where icon fonts have icons, this one has numbered boxes. */
	if (g_unichar_type(character) == G_UNICODE_PRIVATE_USE)
		return !catalog_has_family(pattern, "Unifont Sample");
	/* For a face without rules of its own, HarfBuzz 6 makes up wrong Arabic ligatures. */
	return g_unichar_get_script(character) != G_UNICODE_SCRIPT_ARABIC ||
	       shapes(pattern, G_UNICODE_SCRIPT_ARABIC);
}

static bool can_draw(struct font *font, struct candidate *candidate, gunichar character)
{
	return covers(candidate->pattern, character) && open_face(font, candidate) &&
	       !is_placeholder(candidate->face, character);
}

static FT_Face find_face(struct font *font, gunichar character)
{
	bool icon = !font->named && g_unichar_type(character) == G_UNICODE_PRIVATE_USE;
	FT_Face last_resort = NULL;

	for (unsigned int i = 0; i < font->patterns->len; i++) {
		struct candidate *candidate = &font->candidates[i];

		if (!can_draw(font, candidate, character))
			continue;
		/* Text faces keep odds and ends of their own where icon fonts have icons. */
		if (!icon || !FT_Get_Char_Index(candidate->face, ','))
			return candidate->face;
		last_resort = last_resort ?: candidate->face;
	}
	return last_resort;
}

static bool is_named(const struct font *font, FT_Face face)
{
	return (struct candidate *)face->generic.data < font->candidates + font->named;
}

/* Return the face, having said once for a font if that is another than the user named. */
static FT_Face announce(struct font *font, FT_Face face, gunichar character)
{
	static char *warned;
	char utf8[8] = {};

	if (!font->named || font->quiet || is_named(font, face) || !g_unichar_isgraph(character) ||
	    !g_strcmp0(warned, font->name))
		return face;
	g_unichar_to_utf8(character, utf8);
	note("font '%s' cannot draw '%s' (U+%04X); %s stands in", font->name, utf8, character,
	     face->family_name ?: "another");
	g_free(warned);
	warned = g_strdup(font->name);
	font->quiet = true;
	return face;
}

/* Return the best face that has all of a word and the rules of its script, or NULL. */
FT_Face font_word_face(struct font *font, const gunichar *word, size_t length,
		       GUnicodeScript script)
{
	for (unsigned int i = 0; i < font->patterns->len; i++) {
		struct candidate *candidate = &font->candidates[i];
		size_t drawn = 0;

		if (!shapes(candidate->pattern, script))
			continue;
		while (drawn < length && (g_unichar_type(word[drawn]) == G_UNICODE_FORMAT ||
					  can_draw(font, candidate, word[drawn])))
			drawn++;
		if (drawn == length && open_face(font, candidate))
			return announce(font, candidate->face, word[0]);
	}
	return NULL;
}

/*
 * With no name, lines are exactly size pixels apart, so that they fill a panel.
 * A named font keeps the spacing that its designer gave it.
 */
struct font *font_try_open(const char *name, int size, char **error)
{
	unsigned int named;
	GPtrArray *patterns = catalog_faces(name, size, &named, error);
	const struct candidate *first;
	int ascent, descent;
	struct font *font;

	if (!patterns)
		return NULL;
	font = g_new(struct font, 1);
	*font = (struct font){ .patterns = patterns, .size = size, .named = named };
	font->name = g_strdup(name);
	font->candidates = g_new0(struct candidate, patterns->len);
	if (FT_Init_FreeType(&font->library))
		die("cannot start FreeType");
	for (unsigned int i = 0; i < patterns->len; i++) {
		font->candidates[i].pattern = patterns->pdata[i];
		if (!font->first && open_face(font, &font->candidates[i]))
			font->first = font->candidates[i].face;
	}
	if (named && (!font->first || !is_named(font, font->first))) {
		*error = g_strdup_printf("font '%s' cannot be opened at %d pixels", name, size);
		font_close(font);
		return NULL;
	}
	if (!font->first)
		die("FreeType can open no font of %d pixels", size);
	ascent = (font->first->size->metrics.ascender + 32) / 64;
	descent = (32 - font->first->size->metrics.descender) / 64;
	font->height = name ? CLAMP(ascent + descent, size, 2 * size) : size;
	font->baseline = font->height - CLAMP(descent, 0, size / 2);
	first = font->first->generic.data;
	font->first_baseline = MAX(font->baseline, first->baseline);
	if (named)
		ink_fit_line(font->first, &font->first_baseline, &font->height);
	return font;
}

/* The size for a font of which the user named none: a pixel font has only its own. */
int font_nearest_size(const char *name, int usual)
{
	return name ? catalog_nearest_size(name, usual) : usual;
}

/* For a font that the program chose, whose stand-ins are no news to the user. */
void font_keep_quiet(struct font *font)
{
	font->quiet = true;
}

struct font *font_open(const char *name, int size)
{
	char *error;
	struct font *font = font_try_open(name, size, &error);

	if (!font)
		die("%s", error);
	return font;
}

void font_close(struct font *font)
{
	if (font->cache.data)
		font->cache.free(font->cache.data);
	FT_Done_FreeType(font->library);
	g_ptr_array_unref(font->patterns);
	g_free(font->candidates);
	g_free(font->name);
	g_free(font);
}

struct font_cache *font_cache(struct font *font)
{
	return &font->cache;
}

int font_size(const struct font *font)
{
	return font->size;
}

bool font_is_large(const struct font *font)
{
	return font->size > FONT_LARGEST_SMALL;
}

int font_height(const struct font *font)
{
	return font->height;
}

/* The row of a line on which the glyphs of one of the font's faces stand. */
int font_baseline(const struct font *font, FT_Face face)
{
	const struct candidate *candidate = face->generic.data;

	if (face == font->first)
		return font->first_baseline;
	return MAX(font->baseline, candidate->baseline);
}

bool font_has(struct font *font, gunichar character)
{
	return find_face(font, character);
}

/*
 * Whether the named font, if there is one, has a picture at a code that shows nothing in
 * text: at 127 to 159, or at the soft hyphen of a font that has no hyphen.
 */
bool font_has_icon(const struct font *font, gunichar code)
{
	unsigned int glyph;

	if (!font || !font->named)
		return false;
	if (code == SOFT_HYPHEN ? FT_Get_Char_Index(font->first, '-') : code < 127 || code > 159)
		return false;
	glyph = FcFreeTypeCharIndex(font->first, code);
	return glyph && ink_render(font->first, glyph) && ink_box(font->first->glyph).width;
}

static bool has_unifont(const struct font *font)
{
	for (unsigned int i = 0; i < font->patterns->len; i++)
		if (catalog_has_family(font->patterns->pdata[i], "Unifont"))
			return true;
	return false;
}

/* A character that no face has is drawn as the first face's box, with a warning. */
FT_Face font_face(struct font *font, gunichar character)
{
	FT_Face face = find_face(font, character);

	if (!face)
		script_warn_missing(character, has_unifont(font));
	return face ? announce(font, face, character) : font->first;
}

/* For a size that the user did not choose. A pixel font that they named was drawn for its size. */
void font_warn_if_blurred(struct font *font, const char *text)
{
	static bool warned;

	for (; *text && !warned && font->size < SMALLEST_CLEAR_HAN; text = g_utf8_next_char(text)) {
		gunichar character = g_utf8_get_char(text);
		GUnicodeScript script = g_unichar_get_script(character);
		FT_Face face;

		if (script != G_UNICODE_SCRIPT_HAN && script != G_UNICODE_SCRIPT_HANGUL)
			continue;
		face = find_face(font, character);
		warned = face && (FT_IS_SCALABLE(face) || !is_named(font, face));
		if (warned)
			note("this fits only at %d pixels, where %s characters blur; %s %d",
			     font->size, script == G_UNICODE_SCRIPT_HAN ? "Chinese" : "Korean",
			     "shorten it or give it room for size", SMALLEST_CLEAR_HAN);
	}
}
