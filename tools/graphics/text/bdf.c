// SPDX-License-Identifier: GPL-2.0-only
/*
 * The BDF fonts made for microcontrollers often state no character set, size
 * or count of glyphs, or a wrong one, and FreeType refuses or misreads those.
 * Such a font is written anew here: complete, and in Unicode.
 */
#include "graphics/text/bdf.h"
#include "graphics/text/registry.h"
#include "lib/bitmap.h"

#define NAME_SIZE		256
#define LARGEST_POINT_DPI	75	/* up to which a point is about a pixel */

struct bdf {
	int pixel_size, points, dpi, ascent, descent, usual_advance;
	struct rect usual_box;
	char name[NAME_SIZE], registry[NAME_SIZE], encoding[NAME_SIZE];
	struct registry codes;

	/* The glyph that is being read. The y of a box is its lowest row, counted upwards. */
	enum { IN_HEADER, IN_GLYPH, IN_BITMAP, BETWEEN_GLYPHS } state;
	int code, advance, row_count;
	struct rect box;
	GString *rows;

	GString *glyphs;
	GHashTable *seen;
	int ink_top, ink_bottom;
};

static bool has_keyword(const char *line, const char *keyword)
{
	return g_str_has_prefix(line, keyword) && g_ascii_isspace(line[strlen(keyword)]);
}

static void read_name(const char *line, const char *keyword, char *name)
{
	if (!has_keyword(line, keyword))
		return;
	g_strlcpy(name, line + strlen(keyword), NAME_SIZE);
	g_strstrip(g_strdelimit(name, "\"", ' '));
}

/* Read so many numbers after a keyword. One that no font of a panel could have is not read. */
static bool read_numbers(const char *line, const char *keyword, int *numbers, int count, int limit)
{
	int found[4];
	char *end;

	if (!has_keyword(line, keyword))
		return false;
	line += strlen(keyword);
	for (int i = 0; i < count; i++, line = end) {
		gint64 number = g_ascii_strtoll(line + strspn(line, " \t\""), &end, 10);

		if (end == line || !g_ascii_isdigit(end[-1]) || number < -limit || number > limit)
			return false;
		found[i] = number;
	}
	memcpy(numbers, found, count * sizeof(*found));
	return true;
}

static bool read_pixels(const char *line, const char *keyword, int *pixels)
{
	return read_numbers(line, keyword, pixels, 1, BITMAP_MAX_SIDE);
}

static bool read_box(const char *line, const char *keyword, struct rect *box)
{
	int numbers[4];

	if (!read_numbers(line, keyword, numbers, 4, BITMAP_MAX_SIDE) ||
	    MIN(numbers[0], numbers[1]) < 0)
		return false;
	*box = (struct rect){ numbers[2], numbers[3], numbers[0], numbers[1] };
	return true;
}

static const char *read_header(struct bdf *font, const char *line)
{
	int size[4];

	if (read_numbers(line, "SIZE", size, 4, BITMAP_MAX_SIDE) && size[3] > 1)
		return "its glyphs are grey";
	if (read_numbers(line, "SIZE", size, 2, BITMAP_MAX_SIDE)) {
		font->points = size[0];
		font->dpi = size[1];
	}
	read_pixels(line, "PIXEL_SIZE", &font->pixel_size);
	read_pixels(line, "FONT_ASCENT", &font->ascent);
	read_pixels(line, "FONT_DESCENT", &font->descent);
	read_pixels(line, "DWIDTH", &font->usual_advance);
	read_box(line, "FONTBOUNDINGBOX", &font->usual_box);
	read_name(line, "FONT", font->name);
	read_name(line, "CHARSET_REGISTRY", font->registry);
	read_name(line, "CHARSET_ENCODING", font->encoding);
	return NULL;
}

/* An X font's full name ends with its registry and encoding too. */
static void end_header(struct bdf *font)
{
	g_auto(GStrv) fields = g_strsplit(font->name, "-", 0);
	int count = g_strv_length(fields);

	if (!*font->registry && *font->name == '-' && count > 2)
		registry_open(&font->codes, fields[count - 2], fields[count - 1]);
	else
		registry_open(&font->codes, font->registry, font->encoding);
}

static void begin_glyph(struct bdf *font)
{
	font->state = IN_GLYPH;
	font->code = -1;
	font->advance = font->usual_advance ?: -1;
	font->box = font->usual_box;
	font->row_count = 0;
	g_string_truncate(font->rows, 0);
}

static void end_glyph(struct bdf *font)
{
	gunichar character = font->code > 0 ? registry_character(&font->codes, font->code) : 0;
	struct rect box = font->box;
	int top = box.y + box.height, bottom = top - font->row_count;

	font->state = BETWEEN_GLYPHS;
	if (!character || !g_hash_table_add(font->seen, GUINT_TO_POINTER(character)))
		return;
	if (strspn(font->rows->str, "0\n") < font->rows->len) {
		font->ink_top = MAX(font->ink_top, top);
		font->ink_bottom = MIN(font->ink_bottom, bottom);
	}
	g_string_append_printf(font->glyphs, "STARTCHAR c\nENCODING %u\nDWIDTH %d 0\n", character,
			       font->advance < 0 ? MAX(0, box.x + box.width) : font->advance);
	g_string_append_printf(font->glyphs, "BBX %d %d %d %d\nBITMAP\n%sENDCHAR\n",
			       box.width, font->row_count, box.x, bottom, font->rows->str);
}

static const char *read_glyph(struct bdf *font, const char *line)
{
	int codes[2];

	if (!strcmp(line, "BITMAP"))
		font->state = IN_BITMAP;
	else if (g_str_has_prefix(line, "BBX") && !read_box(line, "BBX", &font->box))
		return "BBX takes four numbers up to " G_STRINGIFY(BITMAP_MAX_SIDE);
	/* After -1, a code of the font's own may follow. */
	if (read_numbers(line, "ENCODING", &font->code, 1, G_MAXINT) && font->code < 0 &&
	    read_numbers(line, "ENCODING", codes, 2, G_MAXINT))
		font->code = codes[1];
	read_pixels(line, "DWIDTH", &font->advance);
	return NULL;
}

static const char *read_row(struct bdf *font, const char *line)
{
	size_t digits = strspn(line, "0123456789abcdefABCDEF");

	if (line[digits])
		return "a row of a glyph is not hexadecimal";
	if (font->row_count < font->box.height && font->box.width) {
		g_string_append_len(font->rows, line, MIN(digits, (font->box.width + 7U) / 8 * 2));
		g_string_append_c(font->rows, '\n');
		font->row_count++;
	}
	return NULL;
}

/* Return NULL, or what is wrong with the line. */
static const char *read_line(struct bdf *font, const char *line)
{
	bool in_glyph = font->state == IN_GLYPH || font->state == IN_BITMAP;
	bool begins = g_str_has_prefix(line, "STARTCHAR");

	if (!*line || *line == '#' || g_str_has_prefix(line, "COMMENT"))
		return NULL;
	if (in_glyph && (begins || !strcmp(line, "ENDCHAR") || !strcmp(line, "ENDFONT")))
		end_glyph(font);
	if (begins && font->state == IN_HEADER)
		end_header(font);
	if (begins)
		begin_glyph(font);
	else if (font->state == IN_HEADER)
		return read_header(font, line);
	else if (font->state == IN_GLYPH)
		return read_glyph(font, line);
	else if (font->state == IN_BITMAP)
		return read_row(font, line);
	return NULL;
}

static char *read_lines(struct bdf *font, const char *text)
{
	for (int number = 1; *text; number++) {
		size_t length = strcspn(text, "\r\n");
		g_autofree char *line = g_strstrip(g_strndup(text, length));
		const char *fault = read_line(font, line);

		if (fault)
			return g_strdup_printf("line %d: %s", number, fault);
		text += length;
		text += g_str_has_prefix(text, "\r\n") ? 2 : !!*text;
	}
	if (font->state == IN_GLYPH || font->state == IN_BITMAP)
		return g_strdup("it ends within a glyph");
	return font->ink_top > font->ink_bottom ? NULL : g_strdup("it has no glyphs");
}

static char *write_font(const struct bdf *font)
{
	bool stated = font->ascent + font->descent > 0;
	int ascent = stated ? font->ascent : MAX(0, font->ink_top);
	int descent = stated ? font->descent : MAX(0, -font->ink_bottom);
	int height = ascent + descent, size = height;

	if (font->pixel_size > 0)
		size = font->pixel_size;
	else if (font->dpi <= LARGEST_POINT_DPI && font->points < height &&
		 font->points > height / 2)
		size = font->points;
	return g_strdup_printf("STARTFONT 2.1\nFONT normalized\nSIZE %d 72 72\n"
			       "FONTBOUNDINGBOX %d %d 0 %d\nSTARTPROPERTIES 6\n"
			       "FAMILY_NAME \"normalized\"\nPIXEL_SIZE %d\n"
			       "FONT_ASCENT %d\nFONT_DESCENT %d\n"
			       "CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n"
			       "ENDPROPERTIES\nCHARS %u\n%sENDFONT\n",
			       size, size, height, -descent, size, ascent, descent,
			       g_hash_table_size(font->seen), font->glyphs->str);
}

/* Return the font as FreeType wants it, or NULL and its fault. */
char *bdf_normalize(const char *text, char **fault)
{
	g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
	g_autoptr(GString) glyphs = g_string_new(NULL);
	g_autoptr(GString) rows = g_string_new(NULL);
	struct bdf font = {
		.rows = rows, .glyphs = glyphs, .seen = seen,
		.ink_top = G_MININT, .ink_bottom = G_MAXINT,
	};

	*fault = read_lines(&font, text);
	registry_close(&font.codes);
	return *fault ? NULL : write_font(&font);
}
