// SPDX-License-Identifier: GPL-2.0-only
/* oledctl export: C arrays of glyphs and pictures. */
#include <unistd.h>

#include "draw/c_names.h"
#include "draw/commands.h"
#include "draw/glyph_table.h"
#include "graphics/picture/picture.h"
#include "graphics/screen/screen.h"
#include "graphics/text/text.h"
#include "lib/files.h"
#include "lib/options.h"
#include "lib/report.h"

#define BYTES_A_LINE	12
#define INDEX_TYPE	"struct { uint32_t code, offset; uint16_t width; int16_t left, advance; }"

struct source {
	GString *text;
	const char *name, *output;
	char *macro;	/* the name in capitals */
	int order;	/* enum order */
	int row_bytes;	/* or 0 for an array of one dimension */
};

static char **begin_source(struct source *source, char **argv, const char *operands,
			   int min, int max)
{
	const struct option_spec specs[] = {
		{ "name", 'n', "NAME", "what to call the array", OPTION_TEXT(&source->name) },
		{ "order", 0, ORDER_CHOICES, "how to hold the pixels (pages, as the chip does)",
		  OPTION_CHOICE(&source->order) },
		{ "row-bytes", 0, "N", "declare it as NAME[][N]",
		  OPTION_NUMBER(&source->row_bytes, 1, G_MAXINT) },
		{ "output", 'o', "FILE", "write there, not to standard output",
		  OPTION_TEXT(&source->output) },
		{}
	};

	options_add(specs);
	argv = options_parse(argv, operands, min, max);
	if (!g_regex_match_simple("^[A-Za-z_][A-Za-z0-9_]*\\z", source->name, G_REGEX_RAW, 0))
		die_usage("--name cannot be '%s': it takes a C identifier", source->name);
	if (is_reserved_in_c(source->name))
		die_usage("--name cannot be '%s': C or C++ reserves that word", source->name);
	source->macro = g_ascii_strup(source->name, -1);
	source->text = g_string_new(NULL);
	g_string_printf(source->text, "/*\n * " EXPORT_MARK " %s\n */\n",
			order_description(source->order));
	g_string_append_printf(source->text, "#ifndef OLEDCTL_%s_H\n#define OLEDCTL_%s_H\n\n",
			       source->macro, source->macro);
	g_string_append(source->text, "#include <stdint.h>\n\n");
	return argv;
}

static int end_source(struct source *source)
{
	g_string_append(source->text, "\n#endif\n");
	output_save(source->output ?: "-", source->text->str, source->text->len);
	g_string_free(source->text, TRUE);
	g_free(source->macro);
	return EXIT_SUCCESS;
}

static void put_macro(struct source *source, const char *suffix, int value)
{
	g_string_append_printf(source->text, "#define %s_%s %d\n", source->macro, suffix, value);
}

static void begin_array(struct source *source, const char *type, const char *suffix)
{
	g_string_append_printf(source->text, "\nstatic const %s %s%s[]", type, source->name,
			       suffix);
	if (source->row_bytes && !*suffix)
		g_string_append_printf(source->text, "[%d]", source->row_bytes);
	g_string_append(source->text, " = {\n");
}

/* Return the number of bytes. */
static int append_bytes(struct source *source, const struct bitmap *bitmap)
{
	int size = packing_size((struct packing){ source->order, bitmap->width, bitmap->height });
	g_autofree guint8 *bytes = packing_pack(source->order, bitmap);
	int row = source->row_bytes, line = row ?: BYTES_A_LINE;

	if (row && size % row)
		die("--row-bytes cannot be %d: %dx%d pixels take %d bytes; %s", row, bitmap->width,
		    bitmap->height, size, "--cell sets the size of glyphs, --canvas of a picture");
	for (int i = 0; i < size; i++) {
		const char *before = i % line ? " " : row ? "\t{ " : "\t";
		const char *after = (i + 1) % line && i + 1 < size ? "," : row ? " },\n" : ",\n";

		g_string_append_printf(source->text, "%s0x%02x%s", before, bytes[i], after);
	}
	return size;
}

static int export_image(char **argv)
{
	struct source source = { .name = "image" };
	struct picture_options options;
	const char *canvas = NULL, *path;
	struct picture picture;
	int width, height;
	const struct option_spec specs[] = {
		{ "canvas", 0, "WxH", "fit it to this size (its own, up to 128x64)",
		  OPTION_TEXT(&canvas) },
		{}
	};

	picture_add_source_options(&options);
	options_add(specs);
	path = *begin_source(&source, argv, "FILE", 1, 1);
	parse_canvas(canvas, &width, &height);
	options.shrink_only = !canvas;
	picture = picture_load(path, &options, width, height);

	put_macro(&source, "WIDTH", picture.frames[0].bitmap->width);
	put_macro(&source, "HEIGHT", picture.frames[0].bitmap->height);
	put_macro(&source, "FRAMES", picture.count);
	begin_array(&source, "uint8_t", "");
	for (int i = 0; i < picture.count; i++)
		append_bytes(&source, picture.frames[i].bitmap);
	if (picture.count > 1) {
		g_string_append(source.text, "};\n");
		begin_array(&source, "uint32_t", "_delays_ms");
		for (int i = 0; i < picture.count; i++)
			g_string_append_printf(source.text, "\t%d,\n", picture.frames[i].delay_ms);
	}
	g_string_append(source.text, "};\n");
	picture_free(&picture);
	return end_source(&source);
}

static int compare_characters(const void *a, const void *b)
{
	return *(const int *)a - *(const int *)b;
}

/* Return each character that the text would show, once and in rising order. */
static gunichar *distinct_characters(const struct font *font, const char *text, int *count)
{
	char **lines = page_split_for(font, text, G_MAXINT);
	g_autofree char *joined = g_strjoinv("", lines);
	/* A line loses the spaces at its end. */
	g_autofree char *all = g_strconcat(joined, strchr(text, ' ') ? " " : "", NULL);
	gunichar *characters;
	glong length;

	characters = g_utf8_to_ucs4_fast(all, -1, &length);
	qsort(characters, length, sizeof(*characters), compare_characters);
	*count = 0;
	for (int i = 0; i < length; i++)
		if (!i || characters[i] != characters[i - 1])
			characters[(*count)++] = characters[i];
	g_strfreev(lines);
	return characters;
}

/* Return the characters as they stand, but for line ends and their kin. */
static gunichar *all_characters(const struct font *font, const char *text, int *count)
{
	g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_NFC);
	gunichar *characters = g_utf8_to_ucs4_fast(composed, -1, NULL);

	*count = 0;
	for (const gunichar *at = characters; *at; at++)
		if ((g_unichar_isprint(*at) && !g_unichar_iszerowidth(*at)) ||
		    font_has_icon(font, *at))
			characters[(*count)++] = *at;
	return characters;
}

static void put_glyphs(struct source *source, const gunichar *characters, const GArray *glyphs,
		       const char *sequence)
{
	g_autoptr(GString) index = g_string_new(NULL);
	int offset = 0;

	put_macro(source, "HEIGHT", g_array_index(glyphs, struct table_glyph, 0).bitmap->height);
	put_macro(source, "COUNT", glyphs->len);
	begin_array(source, "uint8_t", "");
	for (unsigned int i = 0; i < glyphs->len; i++) {
		const struct table_glyph *glyph = &g_array_index(glyphs, struct table_glyph, i);
		char utf8[8] = {};

		if (g_unichar_isgraph(characters[i]))
			g_unichar_to_utf8(characters[i], utf8);
		g_string_append_printf(source->text, "\t/* U+%04X %s */\n", characters[i], utf8);
		g_string_append_printf(index, "\t{ 0x%04x, %d, %d, %d, %d },\n", characters[i],
				       offset, glyph->bitmap->width, glyph->left, glyph->advance);
		offset += append_bytes(source, glyph->bitmap);
	}
	g_string_append_printf(source->text, "};\n\n/* %s %s */", sequence,
			       "Draw each at x + left, then add advance to x.");
	begin_array(source, INDEX_TYPE, "_glyphs");
	g_string_append_printf(source->text, "%s};\n", index->str);
}

static struct rect parse_cell(const char *text)
{
	g_auto(GStrv) sides = g_strsplit_set(text, "xX", 0);

	if (g_strv_length(sides) != 2)
		die_usage("--cell cannot be '%s': it takes WxH, such as 6x8", text);
	return (struct rect){
		.width = parse_number("the width of --cell", sides[0], 1, FONT_MAX_SIZE),
		.height = parse_number("the height of --cell", sides[1], FONT_MIN_SIZE,
				       FONT_MAX_SIZE),
	};
}

/* Without a text, a table of cells is that of the tutorials: all of printable ASCII. */
static char *load_cell_text(const struct text_options *options, char **words)
{
	bool given = *words || options->file;
	g_autofree char *text = given || !isatty(STDIN_FILENO) ? text_load(options, words) : NULL;
	GString *ascii;

	if (given || (text && *text))
		return g_steal_pointer(&text);
	ascii = g_string_new(NULL);
	for (char character = ' '; character <= '~'; character++)
		g_string_append_c(ascii, character);
	return g_string_free(ascii, FALSE);
}

/*
 * Without --size, try smaller ones until the glyphs fit. The usual fonts shrink by less than
 * a quarter, or one Chinese character would turn a table of 8x16 into blots.
 */
static GArray *fill_cells(struct font **font, const struct text_options *options,
			  const gunichar *characters, int count, struct rect cell)
{
	int smallest = options->size ?: options->font ? 0 : cell.height * 3 / 4 + 1;
	g_autofree char *error = NULL;
	GArray *glyphs = glyph_table_in_cells(*font, characters, count, cell.width, cell.height,
					      &error);

	smallest = MAX(smallest, FONT_MIN_SIZE);
	for (int size = font_size(*font) - 1; !glyphs && size >= smallest; size--) {
		g_autofree char *ignored = NULL;

		if (font_nearest_size(options->font, size) != size)
			continue;
		font_close(*font);
		*font = font_open(options->font, size);
		glyphs = glyph_table_in_cells(*font, characters, count, cell.width, cell.height,
					      &ignored);
	}
	if (!glyphs)
		die("--cell %dx%d is too small: %s; enlarge it, or give a smaller --size",
		    cell.width, cell.height, error);
	if (error)
		note("%s, so they have size %d", error, font_size(*font));
	return glyphs;
}

static int export_glyphs(char **argv)
{
	struct source source = { .name = "font" };
	g_autofree gunichar *characters = NULL;
	struct text_options options = {};
	g_autoptr(GArray) glyphs = NULL;
	g_autofree char *text = NULL;
	const char *cell_option = NULL;
	bool keep_order = false;
	struct rect cell = {};
	struct font *font;
	int count;
	const struct option_spec specs[] = {
		{ "cell", 0, "WxH", "give all glyphs this size; with no text, those of ASCII",
		  OPTION_TEXT(&cell_option) },
		{ "keep-order", 0, NULL, "a glyph for each character as given, repeats included",
		  OPTION_FLAG(&keep_order) },
		{}
	};

	text_add_options(&options);
	options_add(specs);
	argv = begin_source(&source, argv, "[TEXT]...", 0, G_MAXINT);
	if (cell_option)
		cell = parse_cell(cell_option);
	text = cell_option ? load_cell_text(&options, argv) : text_load(&options, argv);
	font = font_open(options.font, options.size ?:
			 font_nearest_size(options.font, cell.height ?: DEFAULT_FONT_SIZE));
	characters = (keep_order ? all_characters : distinct_characters)(font, text, &count);
	if (!count)
		die("the text has no characters to export");
	if (cell_option) {
		struct packing packing = { source.order, cell.width, cell.height };

		glyphs = fill_cells(&font, &options, characters, count, cell);
		source.row_bytes = source.row_bytes ?: (int)packing_size(packing);
		put_macro(&source, "WIDTH", cell.width);
	} else {
		glyphs = glyph_table_make(font, characters, count);
	}
	put_glyphs(&source, characters, glyphs,
		   keep_order ? "As given." : "Sorted by Unicode code point.");
	font_close(font);
	return end_source(&source);
}

int cmd_export(char **argv)
{
	/* The second word is part of the command's name in messages. */
	if (!g_strcmp0(argv[1], "glyphs")) {
		argv[1] = "export glyphs";
		return export_glyphs(argv + 1);
	}
	if (!g_strcmp0(argv[1], "image")) {
		argv[1] = "export image";
		return export_image(argv + 1);
	}
	argv = options_parse(argv, "glyphs [TEXT]... | image FILE", 1, G_MAXINT);
	die_usage("export takes glyphs or image first, not '%s'", *argv);
}
