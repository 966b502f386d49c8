// SPDX-License-Identifier: GPL-2.0-only
/* XBM files, which are C source: two macros and an array, however that is declared. */
#include "formats/formats.h"

static void blank_comments(char *text)
{
	while ((text = strchr(text, '/'))) {
		const char *closing = text[1] == '*' ? "*/" : text[1] == '/' ? "\n" : NULL;
		char *end = closing ? strstr(text + 2, closing) : NULL;

		if (closing && !end)
			return;
		if (end)
			memset(text, ' ', end + strlen(closing) - text);
		text++;
	}
}

/* Return the value of the macro whose name ends so, or 0. */
static gint64 find_macro(const char *text, const char *ending)
{
	g_autofree char *pattern = g_strdup_printf("#\\s*define\\s+\\S*%s[\\s(]+(\\d+)", ending);
	GRegex *regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
	GMatchInfo *match;
	int start = -1;

	if (g_regex_match(regex, text, 0, &match))
		g_match_info_fetch_pos(match, 1, &start, NULL);
	g_match_info_free(match);
	g_regex_unref(regex);
	return start < 0 ? 0 : g_ascii_strtoll(text + start, NULL, 10);
}

static bool next_number(char **text, guint64 *number)
{
	char *start = *text + strspn(*text, " \t\r\n,");
	bool binary = !g_ascii_strncasecmp(start, "0b", 2);

	*number = g_ascii_strtoull(start + 2 * binary, text, binary ? 2 : 0);
	return *text != start && **text;
}

/* A set bit is black, and the lowest is on the left. */
static bool read_rows(struct raster *raster, char *text, int bits)
{
	guint64 number = 0;

	for (int y = 0; y < raster->height; y++) {
		for (int x = 0; x < raster->width; x++) {
			guint8 grey;

			if (x % bits == 0 && !next_number(&text, &number))
				return false;
			grey = number >> x % bits & 1 ? 0 : 255;
			raster_row(raster, y)[x] = (struct rgba){ grey, grey, grey, 255 };
		}
	}
	return true;
}

void decode_xbm(struct decoder *decoder)
{
	g_autofree char *text = (char *)decoder_bytes(decoder);
	g_autofree struct raster *raster = NULL;
	gint64 width, height;
	char *array;
	bool wide;

	blank_comments(text);
	array = strchr(text, '{');
	if (!array)
		return;
	*array++ = '\0';
	width = find_macro(text, "width");
	height = find_macro(text, "height");
	if (!decoder_check_size(decoder, width, height))
		return;
	wide = g_regex_match_simple("\\b(short|uint16_t)\\b", text, G_REGEX_RAW, 0);
	raster = raster_new(width, height);
	if (read_rows(raster, array, wide ? 16 : 8))
		decoder_emit(decoder, raster, 0);
	else
		decoder_damaged(decoder, "its array has too few numbers");
}
