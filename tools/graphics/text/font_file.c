// SPDX-License-Identifier: GPL-2.0-only
/* Opening a font file, and rewriting a pixel font that the libraries cannot use as it is. */
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "graphics/text/bdf.h"
#include "graphics/text/font_file.h"
#include "graphics/text/ink.h"
#include "lib/charset.h"
#include "lib/report.h"

#include <fontconfig/fcfreetype.h>
#include FT_BDF_H

#define MAX_BDF_MIB	64
/* The element of a pattern that holds a font in memory, which its faces read from there. */
#define BDF_TEXT	"oledctl-bdf"

/* Return NULL if it cannot be opened. The pattern must outlive the face. */
FT_Face font_file_open(FT_Library library, FcPattern *pattern)
{
	FT_Face face = NULL;
	FcChar8 *text;
	int index = 0;

	FcPatternGetInteger(pattern, FC_INDEX, 0, &index);
	if (!FcPatternGetString(pattern, BDF_TEXT, 0, &text))
		FT_New_Memory_Face(library, text, strlen((char *)text), 0, &face);
	else if (!FcPatternGetString(pattern, FC_FILE, 0, &text))
		FT_New_Face(library, (char *)text, index, &face);
	/* FreeType chooses only Unicode by itself, which a font of symbols lacks. */
	if (face && !face->charmap)
		FT_Select_Charmap(face, FT_ENCODING_MS_SYMBOL);
	return face;
}

/* Return NULL for a pixel font that is not in Unicode, or that lacks the size which it states. */
static FcPattern *describe(FT_Face face, const char *path)
{
	bool outline = FT_IS_SCALABLE(face) || FT_HAS_COLOR(face);
	FcPattern *pattern;
	double size = 0;

	if (!outline && (!face->charmap || face->charmap->encoding != FT_ENCODING_UNICODE))
		return NULL;
	pattern = FcFreeTypeQueryFace(face, (const FcChar8 *)path, 0, NULL);
	if (!pattern || outline)
		return pattern;
	FcPatternGetDouble(pattern, FC_PIXEL_SIZE, 0, &size);
	if (size < 1 || FT_Set_Pixel_Sizes(face, 0, size + 0.5))
		g_clear_pointer(&pattern, FcPatternDestroy);
	return pattern;
}

static void dump_glyph(GString *text, FT_ULong code, FT_GlyphSlot glyph)
{
	const FT_Bitmap *bitmap = &glyph->bitmap;

	g_string_append_printf(text, "STARTCHAR\nENCODING %lu\nDWIDTH %ld\nBBX %u %u %d %d\nBITMAP",
			       code, glyph->advance.x / 64, bitmap->width, bitmap->rows,
			       glyph->bitmap_left, glyph->bitmap_top - (int)bitmap->rows);
	for (unsigned int i = 0; i < bitmap->rows * bitmap->pitch; i++)
		g_string_append_printf(text, "%s%02x", i % bitmap->pitch ? "" : "\n",
				       bitmap->buffer[i]);
	g_string_append(text, "\nENDCHAR\n");
}

/* Return a PCF or other binary pixel font as BDF that is yet to be normalized, or NULL. */
static char *dump_face(FT_Face face)
{
	const char *encoding = NULL, *registry = NULL;
	FT_UInt glyph;
	GString *text;

	if (!face->num_charmaps || FT_Set_Charmap(face, face->charmaps[0]) ||
	    FT_Select_Size(face, 0))
		return NULL;
	FT_Get_BDF_Charset_ID(face, &encoding, &registry);
	text = g_string_new(NULL);
	g_string_printf(text, "CHARSET_REGISTRY \"%s\"\nCHARSET_ENCODING \"%s\"\n",
			registry ?: "", encoding ?: "");
	g_string_append_printf(text, "PIXEL_SIZE %d\nFONT_ASCENT %ld\nFONT_DESCENT %ld\n",
			       face->size->metrics.y_ppem, face->size->metrics.ascender / 64,
			       -face->size->metrics.descender / 64);
	for (FT_ULong code = FT_Get_First_Char(face, &glyph); glyph;
	     code = FT_Get_Next_Char(face, code, &glyph))
		if (ink_render(face, glyph) &&
		    face->glyph->bitmap.pixel_mode == FT_PIXEL_MODE_MONO)
			dump_glyph(text, code, face->glyph);
	return g_string_free(text, FALSE);
}

/* Return NULL if it is no BDF file. */
static char *load_bdf(const char *path)
{
	struct charset charset = { path, .lenient = true };
	g_autofree char *text = NULL;
	gsize size;

	if (!g_file_get_contents(path, &text, &size, NULL))
		return NULL;
	if (charset_of_mark(text, size)) {
		g_autofree char *bytes = text;

		text = charset_decode(&charset, bytes, size, true);
		charset_close(&charset);
	}
	if (!g_regex_match_simple("\\A(\\s|(COMMENT|#)[^\r\n]*+)*+STARTFONT", text, G_REGEX_RAW, 0))
		return NULL;
	return g_steal_pointer(&text);
}

static FT_Library start_freetype(void)
{
	FT_Library library;

	if (FT_Init_FreeType(&library))
		die("cannot start FreeType");
	return library;
}

/* Return the pattern of a well-formed BDF font that is in memory, or NULL. */
FcPattern *font_file_from_bdf(const char *text, const char *name)
{
	FT_Library library = start_freetype();
	FcPattern *pattern = NULL;
	FT_Face face;

	if (!FT_New_Memory_Face(library, (const FT_Byte *)text, strlen(text), 0, &face))
		pattern = describe(face, name);
	if (pattern)
		FcPatternAddString(pattern, BDF_TEXT, (const FcChar8 *)text);
	FT_Done_FreeType(library);
	return pattern;
}

/* FreeType reads of these only what it needs, so their size costs nothing. */
static bool is_opentype(const char *path)
{
	FILE *file = fopen(path, "re");
	char tag[5] = {};
	bool whole = file && fread(tag, 4, 1, file);

	if (file)
		fclose(file);
	return whole && (!memcmp(tag, "\0\1\0\0", 4) || !strcmp(tag, "OTTO") ||
			 !strcmp(tag, "ttcf"));
}

static FcPattern *query(const char *path, off_t size, char **fault)
{
	FT_Library library = start_freetype();
	g_autofree char *normal = NULL;
	g_autofree char *text = NULL;
	FcPattern *pattern = NULL;
	FT_Face face = NULL;

	if (!FT_New_Face(library, path, 0, &face))
		pattern = describe(face, path);
	if (!pattern && size <= MAX_BDF_MIB << 20)
		text = load_bdf(path) ?: face && !FT_IS_SCALABLE(face) ? dump_face(face) : NULL;
	FT_Done_FreeType(library);
	if (text)
		normal = bdf_normalize(text, fault);
	return normal ? font_file_from_bdf(normal, path) : pattern;
}

/*
 * Return the pattern of a file's first face, or NULL and an error. A font is
 * tried at several sizes, so the pattern is kept, and lasts until the next call.
 */
FcPattern *font_file_query(const char *path, char **error)
{
	static FcPattern *last;
	static char *last_path;
	g_autofree char *fault = NULL;
	struct stat status;

	if (last && !strcmp(path, last_path))
		return last;
	g_clear_pointer(&last, FcPatternDestroy);
	g_free(last_path);
	last_path = g_strdup(path);
	if (stat(path, &status) || access(path, R_OK))
		fault = g_strdup(g_strerror(errno));
	else if (status.st_size > MAX_BDF_MIB << 20 && !is_opentype(path))
		fault = g_strdup_printf("it is larger than %d MiB, the limit for a pixel font",
					MAX_BDF_MIB);
	else if (S_ISREG(status.st_mode))
		last = query(path, status.st_size, &fault);
	if (!last)
		*error = g_strdup_printf("cannot read %s as a font: %s", path,
					 fault ?: "it is no whole TTF, OTF, BDF or PCF file");
	return last;
}
