// SPDX-License-Identifier: GPL-2.0-only
/* Choosing, for each character, an installed face that is crisp at the wanted size. */
#include <fontconfig/fontconfig.h>
#include <fontconfig/fcfreetype.h>

#include "support/report.h"
#include "text/font.h"

#define MAX_WARNINGS	8
#define TALL_HAN	0x9ad8

struct candidate {
	FcPattern *pattern;
	FT_Face face;	/* opened when first needed */
	bool broken;
	int baseline;
};

struct font {
	FT_Library library;
	FcConfig *config;
	GArray *candidates;	/* the best first */
	FT_Face first;
	int size, height, baseline;
	gunichar missing[MAX_WARNINGS];
	int missing_count;
};

/*
 * Faces that were drawn pixel by pixel come first. Bitmap faces serve only at
 * their own sizes, and an outline that traces pixels at multiples of its grid.
 */
static const struct {
	const char *family;
	int grid, largest;
} favourites[] = {
	{ "Unifont", 16, FONT_MAX_SIZE },
	{ "Unifont Upper", 16, FONT_MAX_SIZE },
	{ "Terminus", 1, FONT_MAX_SIZE },
	{ "Spleen", 8, 8 },
	{ "Fixed", 1, FONT_MAX_SIZE },
	{ "MisakiGothic", 8, 8 },
	{ "DejaVu Sans Mono", 1, FONT_MAX_SIZE },
	{ "WenQuanYi Zen Hei Sharp", 1, FONT_MAX_SIZE },
};

/* Distributions hide bitmap fonts from desktops, but here they are the best. */
static const char accept_bitmaps[] =
	"<fontconfig><selectfont><acceptfont><pattern>\n"
	"<patelt name='scalable'><bool>false</bool></patelt>\n"
	"</pattern></acceptfont></selectfont></fontconfig>";

static bool has_size(FcPattern *pattern, int size)
{
	FcBool scalable = FcFalse, colour = FcFalse;
	double pixels;

	FcPatternGetBool(pattern, FC_SCALABLE, 0, &scalable);
	FcPatternGetBool(pattern, FC_COLOR, 0, &colour);
	for (int i = 0; !FcPatternGetDouble(pattern, FC_PIXEL_SIZE, i, &pixels); i++)
		if ((int)(pixels + 0.5) == size)
			return !colour;
	return scalable && !colour;
}

static bool has_family(FcPattern *pattern, const FcChar8 *wanted)
{
	FcChar8 *family;

	for (int i = 0; !FcPatternGetString(pattern, FC_FAMILY, i, &family); i++)
		if (!FcStrCmpIgnoreCase(family, wanted))
			return true;
	return false;
}

static void add_candidate(struct font *font, FcPattern *pattern)
{
	struct candidate candidate = { .pattern = pattern };

	if (has_size(pattern, font->size)) {
		FcPatternReference(pattern);
		g_array_append_val(font->candidates, candidate);
	}
}

/* Add the faces of a family, or all if it is NULL, the nearest to the request first. */
static bool add_matches(struct font *font, FcPattern *request, const FcChar8 *family)
{
	bool installed = false;
	FcFontSet *sorted;
	FcResult result;

	FcPatternAddDouble(request, FC_PIXEL_SIZE, font->size);
	FcConfigSubstitute(font->config, request, FcMatchPattern);
	FcDefaultSubstitute(request);
	sorted = FcFontSort(font->config, request, FcFalse, NULL, &result);
	for (int i = 0; sorted && i < sorted->nfont; i++) {
		if (family && !has_family(sorted->fonts[i], family))
			continue;
		installed = true;
		add_candidate(font, sorted->fonts[i]);
	}
	if (sorted)
		FcFontSetDestroy(sorted);
	return installed;
}

static void add_named(struct font *font, const char *name)
{
	static const char *const generic[] = { "sans", "sans-serif", "serif", "monospace", NULL };
	FcChar8 *family = NULL;
	FcPattern *pattern;
	int faces;

	if (strchr(name, '/') || g_file_test(name, G_FILE_TEST_IS_REGULAR)) {
		pattern = FcFreeTypeQuery((const FcChar8 *)name, 0, NULL, &faces);
		if (!pattern)
			die("cannot read %s as a font", name);
		add_candidate(font, pattern);
	} else {
		/* Fontconfig would take what follows a dash for a size. */
		g_autofree char *escaped = NULL;
		char **parts = g_strsplit(name, "-", 0);

		escaped = g_strjoinv("\\-", parts);
		g_strfreev(parts);
		pattern = FcNameParse((const FcChar8 *)escaped);
		if (pattern)
			FcPatternGetString(pattern, FC_FAMILY, 0, &family);
		if (family && g_strv_contains(generic, (char *)family))
			family = NULL;
		if (!pattern || !add_matches(font, pattern, family))
			die("no font '%s' is installed; fc-list : family lists the fonts", name);
	}
	FcPatternDestroy(pattern);
	if (!font->candidates->len)
		die("font '%s' has no black-and-white glyphs of %d pixels; try another --size",
		    name, font->size);
}

static void add_fallbacks(struct font *font)
{
	FcPattern *request = FcPatternCreate();

	for (size_t i = 0; i < G_N_ELEMENTS(favourites); i++)
		if (font->size % favourites[i].grid == 0 && font->size <= favourites[i].largest)
			FcPatternAddString(request, FC_FAMILY, (FcChar8 *)favourites[i].family);
	/* Large Latin bitmaps look frail beside Chinese unless they are bold. */
	if (font->size > 20)
		FcPatternAddInteger(request, FC_WEIGHT, FC_WEIGHT_BOLD);
	add_matches(font, request, NULL);
	FcPatternDestroy(request);
}

/* Put a glyph's bitmap in face->glyph. */
bool font_render(FT_Face face, unsigned int glyph)
{
	int flags = FONT_LOAD_FLAGS | FT_LOAD_RENDER;

	/* Its own hints lose whole strokes at small sizes. */
	if (g_str_has_prefix(face->family_name ?: "", "WenQuanYi"))
		flags |= FT_LOAD_FORCE_AUTOHINT;
	return !FT_Load_Glyph(face, glyph, flags);
}

static bool open_face(struct font *font, struct candidate *candidate)
{
	FcChar8 *file;
	int index = 0;

	if (candidate->face || candidate->broken)
		return !candidate->broken;
	FcPatternGetInteger(candidate->pattern, FC_INDEX, 0, &index);
	candidate->broken =
		FcPatternGetString(candidate->pattern, FC_FILE, 0, &file) ||
		FT_New_Face(font->library, (char *)file, index, &candidate->face) ||
		FT_Set_Pixel_Sizes(candidate->face, 0, font->size);
	if (candidate->broken)
		return false;

	/* Han characters fill their square, so beside Latin ones they may have to sit lower. */
	if (FT_Get_Char_Index(candidate->face, TALL_HAN) &&
	    font_render(candidate->face, FT_Get_Char_Index(candidate->face, TALL_HAN)))
		candidate->baseline = candidate->face->glyph->bitmap_top;
	candidate->face->generic.data = candidate;
	return true;
}

/* Some bitmap fonts fill the places of characters that they lack with blanks. */
static bool is_placeholder(FT_Face face, gunichar character)
{
	const FT_Bitmap *bitmap = &face->glyph->bitmap;

	if (FT_IS_SCALABLE(face) || !g_unichar_isgraph(character) ||
	    !font_render(face, FT_Get_Char_Index(face, character)))
		return false;
	for (unsigned int i = 0; i < bitmap->rows * bitmap->pitch; i++)
		if (bitmap->buffer[i])
			return false;
	return true;
}

static bool covers(FcPattern *pattern, gunichar character)
{
	FcCharSet *characters;
	FcChar8 *rules;

	if (FcPatternGetCharSet(pattern, FC_CHARSET, 0, &characters) ||
	    !FcCharSetHasChar(characters, character))
		return false;
	/* For a face without rules of its own, HarfBuzz 6 makes up wrong Arabic ligatures. */
	return g_unichar_get_script(character) != G_UNICODE_SCRIPT_ARABIC ||
	       (!FcPatternGetString(pattern, FC_CAPABILITY, 0, &rules) &&
		strstr((char *)rules, "otlayout:arab"));
}

static FT_Face find_face(struct font *font, gunichar character)
{
	for (unsigned int i = 0; i < font->candidates->len; i++) {
		struct candidate *candidate = &g_array_index(font->candidates, struct candidate, i);

		if (covers(candidate->pattern, character) && open_face(font, candidate) &&
		    !is_placeholder(candidate->face, character))
			return candidate->face;
	}
	return NULL;
}

/*
 * With no name, lines are exactly size pixels apart, so that they fill a panel.
 * A named font keeps the spacing that its designer gave it.
 */
struct font *font_open(const char *name, int size)
{
	struct font *font = g_new0(struct font, 1);
	int ascent, descent;

	font->size = size;
	font->candidates = g_array_new(FALSE, FALSE, sizeof(struct candidate));
	font->config = FcInitLoadConfig();
	if (!font->config || FT_Init_FreeType(&font->library))
		die("cannot start Fontconfig and FreeType");
	FcConfigParseAndLoadFromMemory(font->config, (const FcChar8 *)accept_bitmaps, FcTrue);
	FcConfigBuildFonts(font->config);
	if (name)
		add_named(font, name);
	add_fallbacks(font);

	for (unsigned int i = 0; i < font->candidates->len && !font->first; i++) {
		struct candidate *candidate = &g_array_index(font->candidates, struct candidate, i);

		if (open_face(font, candidate))
			font->first = candidate->face;
	}
	if (!font->first)
		die("no font of %d pixels is installed; install fonts-unifont", size);
	ascent = (font->first->size->metrics.ascender + 32) / 64;
	descent = (32 - font->first->size->metrics.descender) / 64;
	font->height = name ? CLAMP(ascent + descent, size, 2 * size) : size;
	font->baseline = font->height - CLAMP(descent, 0, size / 2);
	return font;
}

void font_close(struct font *font)
{
	for (unsigned int i = 0; i < font->candidates->len; i++)
		FcPatternDestroy(g_array_index(font->candidates, struct candidate, i).pattern);
	g_array_unref(font->candidates);
	FT_Done_FreeType(font->library);
	FcConfigDestroy(font->config);
	g_free(font);
}

int font_height(const struct font *font)
{
	return font->height;
}

/* The row of a line on which the glyphs of one of the font's faces stand. */
int font_baseline(const struct font *font, FT_Face face)
{
	const struct candidate *candidate = face->generic.data;

	return MAX(font->baseline, candidate->baseline);
}

bool font_has(struct font *font, gunichar character)
{
	return find_face(font, character);
}

static const char *package_for(gunichar character)
{
	switch (g_unichar_get_script(character)) {
	case G_UNICODE_SCRIPT_HAN:
		return character > 0xffff ? "fonts-hanazono" : "fonts-wqy-zenhei";
	case G_UNICODE_SCRIPT_ARABIC:
		return "fonts-noto-core";
	default:
		return "fonts-unifont";
	}
}

static void warn_missing(struct font *font, gunichar character)
{
	for (int i = 0; i < font->missing_count; i++)
		if (font->missing[i] == character)
			return;
	if (font->missing_count == MAX_WARNINGS)
		return;
	font->missing[font->missing_count++] = character;
	note("no installed font has U+%04X; try the package %s, or name a font file with --font",
	     character, package_for(character));
}

/* A character that no face has is drawn as the first face's box, with a warning. */
FT_Face font_face(struct font *font, gunichar character)
{
	FT_Face face = find_face(font, character);

	if (!face)
		warn_missing(font, character);
	return face ?: font->first;
}
