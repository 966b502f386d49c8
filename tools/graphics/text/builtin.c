// SPDX-License-Identifier: GPL-2.0-only
/* A Latin pixel font of any size, for a system that has no fonts. */
#include <glib.h>

#include "graphics/text/builtin.h"

/* In the order in which a glyph has their rows. */
static const struct strike {
	int width, height, descent;
} strikes[] = { { 4, 6, 1 }, { 5, 8, 1 }, { 6, 12, 2 }, { 8, 13, 2 } };

static const struct {
	guint16 code;
	char rows[82];
} glyphs[] = {
#include "graphics/text/builtin_glyphs.h"
};

/* Like the installed fonts, it is at most half as wide as its size, but for the smallest. */
static int factor_of(const struct strike *strike, int size)
{
	return MIN(size / strike->height, MAX(size / 2, strikes[1].width) / strike->width);
}

/* Return the strike that comes nearest to the size, and of equals the finest. */
static const struct strike *strike_for(int size)
{
	const struct strike *best = strikes;

	for (const struct strike *next = strikes; next < strikes + G_N_ELEMENTS(strikes); next++)
		if (next->height * factor_of(next, size) >= best->height * factor_of(best, size))
			best = next;
	return best;
}

/* Whether a strike was drawn for just that size. */
bool builtin_font_fills(int size)
{
	return strike_for(size)->height == size;
}

static void append_row(GString *text, const char *digits, int width, int factor)
{
	static const char hex[] = "0123456789ABCDEF";
	int bits = g_ascii_xdigit_value(digits[0]) << 4 | g_ascii_xdigit_value(digits[1]);

	for (int x = 0; x < width; x += 8) {
		int byte = 0;

		for (int i = x; i < x + 8; i++)
			byte = byte << 1 | (i < width && (bits & 0x80 >> i / factor));
		g_string_append_c(text, hex[byte >> 4]);
		g_string_append_c(text, hex[byte & 0xf]);
	}
	g_string_append_c(text, '\n');
}

/* Return the font as BDF, its pixels enlarged by a whole factor. */
char *builtin_font(int size)
{
	const struct strike *strike = strike_for(size);
	int factor = MAX(1, factor_of(strike, size)), start = 0;
	int width = strike->width * factor, height = strike->height * factor;
	int bottom = -strike->descent * factor, descent = (size - height) / 2 - bottom;
	GString *text = g_string_new(NULL);

	for (const struct strike *before = strikes; before < strike; before++)
		start += 2 * before->height + 1;
	g_string_printf(text, "STARTFONT 2.1\nFONT builtin\nSIZE %d 72 72\n"
			"FONTBOUNDINGBOX %d %d 0 %d\nSTARTPROPERTIES 7\n"
			"FAMILY_NAME \"the built-in font\"\nPIXEL_SIZE %d\n"
			"FONT_ASCENT %d\nFONT_DESCENT %d\nDEFAULT_CHAR 65533\n"
			"CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n"
			"ENDPROPERTIES\nCHARS %zu\n",
			size, width, height, bottom, size, size - descent, descent,
			G_N_ELEMENTS(glyphs));
	for (size_t i = 0; i < G_N_ELEMENTS(glyphs); i++) {
		g_string_append_printf(text, "STARTCHAR c\nENCODING %d\nDWIDTH %d 0\n",
				       glyphs[i].code, width);
		g_string_append_printf(text, "BBX %d %d 0 %d\nBITMAP\n", width, height, bottom);
		for (int y = 0; y < height; y++)
			append_row(text, glyphs[i].rows + start + y / factor * 2, width, factor);
		g_string_append(text, "ENDCHAR\n");
	}
	g_string_append(text, "ENDFONT\n");
	return g_string_free(text, FALSE);
}
