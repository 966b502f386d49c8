// SPDX-License-Identifier: GPL-2.0-only
/* Text as a bitmap of its own size. Screens repeat their text, so recent labels are kept. */
#include "graphics/canvas/label.h"
#include "graphics/canvas/shapes.h"
#include "graphics/text/page.h"
#include "graphics/text/shape.h"
#include "lib/report.h"

#define MAX_FONTS	16
#define MAX_LABELS	256
#define MAX_KEPT_PIXELS	1000000
#define MAX_LINES	32
#define ELLIPSIS	0x2026

static void close_font(void *font)
{
	font_close(font);
}

/* The font lasts until the next call. */
static struct font *get_font(const struct label_style *style, char **error)
{
	g_autofree char *key = g_strdup_printf("%d %d %s", style->size, style->unchosen_size,
					       style->font ?: "");
	static GHashTable *fonts;
	int size = style->size;
	struct font *font;

	if (!fonts)
		fonts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, close_font);
	font = g_hash_table_lookup(fonts, key);
	if (font)
		return font;
	if (g_hash_table_size(fonts) == MAX_FONTS)
		g_hash_table_remove_all(fonts);
	if (style->unchosen_size)
		size = font_nearest_size(style->font, size);
	font = font_try_open(style->font, size, error);
	if (!font)
		return NULL;
	if (!style->users_font)
		font_keep_quiet(font);
	g_hash_table_insert(fonts, g_steal_pointer(&key), font);
	return font;
}

/* Return NULL, or why the style's font cannot be used. */
char *label_check_font(const struct label_style *style)
{
	char *error = NULL;

	get_font(style, &error);
	return error;
}

/* Shorten a line that is wider than the limit, and return the room that it needs. */
static int shorten(struct font *font, char **line, int limit)
{
	const gunichar ellipsis = ELLIPSIS;
	glong length, kept = 0;
	g_autofree gunichar *text = g_utf8_to_ucs4_fast(*line, -1, &length);
	g_autofree int *advances = shape_advances(font, text, length);
	int width = shape_room(font, text, length);

	if (width <= limit)
		return width;
	width = shape_width(font, &ellipsis, 1);
	while (kept + 1 < length && width + advances[kept] <= limit)
		width += advances[kept++];
	text[kept] = ellipsis;
	while (kept && shape_ink(font, text, kept + 1).width > limit) {
		width -= advances[--kept];
		text[kept] = ellipsis;
	}
	width = MAX(width, shape_ink(font, text, kept + 1).width);
	g_free(*line);
	*line = g_ucs4_to_utf8(text, kept + 1, NULL, NULL, NULL);
	return MIN(width, limit);
}

static struct bitmap *render(const char *text, const struct label_style *style)
{
	char *error = NULL;
	const struct layout layout = {
		get_font(style, &error), style->align, style->valign,
		style->wrap ? WRAP_WORD : WRAP_NONE,
	};
	char **lines = page_split_for(layout.font, text, MAX_LINES);
	int width = style->wrap ? style->width : 0, rows = g_strv_length(lines);
	struct bitmap *label;
	int ink_height;

	if (error)
		die("%s", error);
	if (style->wrap)
		rows = layout_count_rows(&layout, lines, width, MAX_LINES);
	for (char **line = lines; *line && !style->wrap; line++) {
		int own = shorten(layout.font, line, style->width ?: LABEL_MAX_WIDTH);

		width = MAX(width, own);
	}
	label = bitmap_new(width, MAX(1, rows) * font_height(layout.font), KEEP);
	ink_height = layout_draw(&layout, lines, false, label);
	if (ink_height > label->height && style->users_font) {
		g_free(label);
		label = bitmap_new(width, ink_height, KEEP);
		layout_draw(&layout, lines, false, label);
	}
	if (style->unchosen_size)
		font_warn_if_blurred(layout.font, text);
	g_strfreev(lines);
	return label;
}

static const struct bitmap *plain_glyph(char character, int size)
{
	static struct bitmap *glyphs[2]['~' + 1];
	struct bitmap **glyph = &glyphs[size == 12][(int)character];
	const struct label_style style = { size };
	char *error = NULL;

	if (!*glyph)
		*glyph = layout_character(get_font(&style, &error), character);
	return *glyph;
}

/*
 * ASCII in the small pixel fonts needs no shaping, and that is what changes each
 * second on a status screen. Return NULL for any other text.
 */
static struct bitmap *render_plain(const char *text, const struct label_style *style)
{
	struct bitmap *label;
	int width = 0;

	if (style->font || style->wrap || (style->size != 8 && style->size != 12) ||
	    g_str_has_suffix(text, " "))
		return NULL;
	for (const char *at = text; *at; at++) {
		if (!g_ascii_isprint(*at))
			return NULL;
		width += plain_glyph(*at, style->size)->width;
	}
	if (width > (style->width ?: LABEL_MAX_WIDTH))
		return NULL;
	label = bitmap_new(width, style->size, KEEP);
	for (int x = 0; *text; x += plain_glyph(*text++, style->size)->width)
		draw_stamp((struct pen){ label }, plain_glyph(*text, style->size), x, 0);
	return label;
}

struct label_key {
	struct label_style style;
	const char *text;
};

static guint hash_key(const void *data)
{
	const struct label_key *key = data;

	return g_str_hash(key->text) + key->style.size;
}

static gboolean is_same_key(const void *one, const void *other)
{
	const struct label_key *a = one, *b = other;

	return a->style.size == b->style.size && a->style.width == b->style.width &&
	       a->style.wrap == b->style.wrap && a->style.align == b->style.align &&
	       a->style.valign == b->style.valign && !g_strcmp0(a->style.font, b->style.font) &&
	       !strcmp(a->text, b->text);
}

static void free_key(void *data)
{
	struct label_key *key = data;

	g_free((char *)key->style.font);
	g_free((char *)key->text);
	g_free(key);
}

/* The label lasts until the next call. */
const struct bitmap *label_get(const char *text, const struct label_style *style)
{
	struct label_key key = { *style, text };
	static GHashTable *labels;
	static size_t kept_pixels;
	struct bitmap *label;

	if (!labels)
		labels = g_hash_table_new_full(hash_key, is_same_key, free_key, g_free);
	label = g_hash_table_lookup(labels, &key);
	if (label)
		return label;
	if (g_hash_table_size(labels) == MAX_LABELS || kept_pixels > MAX_KEPT_PIXELS) {
		g_hash_table_remove_all(labels);
		kept_pixels = 0;
	}
	label = render_plain(text, style) ?: render(text, style);
	kept_pixels += label->width * label->height;
	key.style.font = g_strdup(style->font);
	key.text = g_strdup(text);
	g_hash_table_insert(labels, g_memdup2(&key, sizeof(key)), label);
	return label;
}
