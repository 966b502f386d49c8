// SPDX-License-Identifier: GPL-2.0-only
/* The size of the pictures in a C array: the best stated one that its bytes bear out. */
#include "graphics/formats/array.h"

#define SMALL_REST	16	/* bytes, as some tutorials have after a picture */
#define GLYPH_HEIGHT	16	/* up to which pictures are glyphs, if nothing else is said */
#define SHORTEST_SIDE	5	/* of a size that is suggested */
#define LONGEST_SIDE	256
#define MAX_PADDED	(8 << 20)	/* bytes: 4096 frames of 128x128 */

enum amount { ONE_PICTURE, SEVERAL_PICTURES, ONE_AND_A_REST };

struct search {
	struct pixel_array *pixels;
	enum order order;	/* if that is stated */
	struct c_size macros;	/* those that belong to the array, or zeros */
	struct c_size named;	/* the size in its name, or zeros */
	bool is_font, is_chinese;
};

static bool matches(const char *pattern, const char *text)
{
	return g_regex_match_simple(pattern, text, G_REGEX_RAW | G_REGEX_CASELESS, 0);
}

/* A declaration's row is a picture, or a part of one. */
static bool holds(const struct search *search, size_t one, enum amount amount)
{
	size_t length = search->pixels->bytes->len, row = search->pixels->array->row;

	if (amount == ONE_PICTURE)
		return one == length || (one == row && length % one == 0);
	if (amount == SEVERAL_PICTURES)
		return length % one == 0 && one % (row ?: 1) == 0;
	return one <= length && (length % one == 0 || length - one <= SMALL_REST);
}

/* Add each order in which the bytes are so many pictures. A side of 0 follows from the bytes. */
static bool fits(struct search *search, struct c_size size, enum amount amount)
{
	struct pixel_array *pixels = search->pixels;
	size_t length = amount == ONE_PICTURE ? pixels->bytes->len : pixels->array->row;
	int longer = MAX(size.width, size.height);

	for (int order = 0; order < ORDER_COUNT && longer && longer <= G_MAXUINT16; order++) {
		struct packing packing = { order, size.width ?: 8, size.height ?: 8 };
		int derived = MIN(8 * length / packing_size(packing), G_MAXUINT16);

		packing = (struct packing){ order, size.width ?: derived, size.height ?: derived };
		if ((search->order == ORDER_UNKNOWN || search->order == order) &&
		    packing_size(packing) && holds(search, packing_size(packing), amount))
			g_array_append_val(pixels->packings, packing);
	}
	pixels->as_in_xbm = size.as_in_xbm;
	return pixels->packings->len;
}

/* Fonts are often described height first, and ASCII as "16x16" for letters half as wide. */
static bool any_fits(struct search *search, const GArray *sizes, enum amount amount)
{
	for (unsigned int i = 0; i < sizes->len; i++) {
		struct c_size size = g_array_index(sizes, struct c_size, i);
		struct c_size other = { size.height, size.width };

		if (size.width == size.height)
			other.width = (size.width + 1) / 2;
		if (search->is_font && !search->is_chinese && other.width < other.height &&
		    size.height)
			fits(search, other, amount);
		if (fits(search, size, amount))
			return true;
	}
	return false;
}

/* Chinese characters are square. A row is one of them, or else one of its pages. */
static struct c_size square_of(const struct c_array *array)
{
	for (guint32 side = 12; side <= 64; side += 4)
		if ((side + 7) / 8 * side == array->declared_row)
			return (struct c_size){ side, side };
	return (struct c_size){ array->row ?: 16, array->row ?: 16 };
}

/* Image2Lcd puts the size in six bytes before the pixels, and LCD Assistant in two. */
static bool header_fits(struct search *search, unsigned int length)
{
	GByteArray *bytes = search->pixels->bytes;
	const guint8 *head = bytes->data;

	if (bytes->len <= length || (length == 2 && !(head[0] && head[1])))
		return false;
	bytes->len -= length;
	fits(search, length == 2 ? (struct c_size){ head[0], head[1] } : c_header_size(head),
	     ONE_PICTURE);
	bytes->len += length;
	return search->pixels->packings->len && g_byte_array_remove_range(bytes, 0, length);
}

/* Many sizes divide an array by chance, so only those that are its own can make it several. */
static bool find_size(struct search *search)
{
	const struct decoder *decoder = search->pixels->decoder;
	const struct array_options *options = decoder->array;
	const struct c_array *array = search->pixels->array;
	const GPtrArray *pairs = search->pixels->source->pairs;
	struct c_size given = { options->width, options->height, search->macros.as_in_xbm };
	struct c_size square = square_of(array), panel[] = {
		{ options->panel_width, options->panel_height },
		{ decoder->place_width, decoder->place_height },
	};
	g_autoptr(GArray) own = g_array_copy(array->sizes);
	g_autoptr(GArray) others = g_array_copy(array->sizes);

	if (given.width)
		return fits(search, given, ONE_PICTURE) || fits(search, given, ONE_AND_A_REST);
	g_array_set_size(own, search->is_font ? own->len : array->own_sizes);
	g_array_prepend_val(own, search->named);
	g_array_prepend_val(own, search->macros);
	g_array_append_vals(own, &square, matches("^hz", array->name));
	/* The macros before the array from the nearest on, and then those after it. */
	for (unsigned int i = 0, before = array->pairs_before; i < pairs->len; i++) {
		const struct c_size_pair *pair = pairs->pdata[i < before ? before - 1 - i : i];

		g_array_append_vals(others, &pair->size, pair->size.width && pair->size.height);
	}
	if (!search->macros.width && !search->named.width)
		g_array_append_vals(others, panel, G_N_ELEMENTS(panel));
	return (!search->is_font && any_fits(search, own, ONE_PICTURE)) ||
	       any_fits(search, own, SEVERAL_PICTURES) || any_fits(search, others, ONE_PICTURE) ||
	       header_fits(search, 6) || header_fits(search, 2) ||
	       (search->macros.as_in_xbm && fits(search, search->macros, ONE_AND_A_REST));
}

/* In "export glyphs", each glyph has its own width. The packing gets the greatest. */
static bool index_fits(struct search *search)
{
	struct pixel_array *pixels = search->pixels;
	size_t length = pixels->bytes->len;
	int height = c_source_constant(pixels->source, pixels->array->name, "_height");

	if (pixels->index->fault || pixels->index->longest_row < INDEX_FIELDS ||
	    height > BITMAP_MAX_SIDE)
		return false;
	for (int order = 0; order < ORDER_COUNT; order++) {
		struct packing widest = { order, 1, height };
		guint64 total = 0;
		bool within = true;

		for (size_t i = 0; i < array_count(pixels, widest); i++) {
			struct cell cell = array_cell(pixels, widest, i);

			widest.width = MAX(widest.width, cell.packing.width);
			within &= (guint64)cell.offset + packing_size(cell.packing) <= length;
			total += packing_size(cell.packing);
		}
		if (total && within &&
		    (search->order == ORDER_UNKNOWN ? total == length : search->order == order))
			g_array_append_val(pixels->packings, widest);
	}
	return pixels->packings->len;
}

/*
 * The longest prefix that is part of the array's name. A side that is stated alone needs only
 * its first word there, as in Marlin. It and XBM's macros are also those of a file's only array.
 */
static struct c_size own_macros(const struct c_source *source, const struct c_array *array)
{
	g_autofree char *lower = g_ascii_strdown(array->name, -1);
	g_autofree char *name = g_strconcat(lower, " frame", NULL);
	bool only = source->pairs->len == 1 && source->arrays->len == 1;
	struct c_size best = {};

	for (size_t i = 0, longest = 0; i < source->pairs->len; i++) {
		const struct c_size_pair *pair = source->pairs->pdata[i];
		bool alone = !pair->size.width || !pair->size.height;
		size_t length = strcspn(pair->prefix, alone ? "_" : "");
		size_t merit = 1 + strlen(pair->prefix) + (i < array->pairs_before);
		bool belongs = (length && memmem(name, strlen(name), pair->prefix, length)) ||
			       (only && (alone || pair->size.as_in_xbm));

		/* A LOGO_H of 1 is a header's guard. */
		if (belongs && merit > longest && (pair->size.width || pair->size.height > 1)) {
			best = pair->size;
			longest = 1 + strlen(pair->prefix);
		}
	}
	return best;
}

/* As in F6x8, or in asc2_1608[][16], which has the height first. A chip's number is no size. */
static struct c_size size_in_name(const struct c_array *array)
{
	g_autoptr(GArray) sizes = g_array_new(FALSE, TRUE, sizeof(struct c_size));
	const char *end = strchr(array->name, '\0');

	c_find_sizes(array->name, end, false, sizes);
	if (sizes->len || !array->row || !matches("\\D\\d[02468]\\d\\d$", array->name))
		return g_array_index(g_array_set_size(sizes, 1), struct c_size, 0);
	return (struct c_size){ atoi(end - 2), atoi(end - 4) / 100 };
}

/* The XBM files of X10 have rows of 16-bit words. */
static void append_words(GByteArray *bytes, const struct c_array *array, int width)
{
	size_t row_bytes = (width + 7UL) / 8, row_words = (row_bytes + 1) / 2;

	for (size_t i = 0; i < array->numbers->len; i++) {
		guint16 word = GUINT16_TO_LE(g_array_index(array->numbers, guint32, i));

		g_byte_array_append(bytes, (guint8 *)&word, MIN(2, row_bytes - i % row_words * 2));
	}
}

/* In C, the zeros at the end of an array or of a row need not be written. */
static void pad(GByteArray *bytes, size_t length)
{
	size_t written = bytes->len;

	if (length > written && length <= MAX_PADDED)
		memset(g_byte_array_set_size(bytes, length)->data + written, 0, length - written);
}

static char *append_bytes(GByteArray *bytes, const struct c_array *array)
{
	if ((guint64)MAX(array->row_starts->len, 1) * array->row > MAX_PADDED)
		return g_strdup("its rows are too large");
	for (size_t i = 0, rows = 0; i < array->numbers->len; i++) {
		guint32 number = g_array_index(array->numbers, guint32, i);
		guint8 byte = number;

		if (number != byte)
			return g_strdup_printf("0x%x is no byte; %s", number,
					       "an array must have one bit a pixel, not colours");
		for (; rows < array->row_starts->len &&
		     g_array_index(array->row_starts, guint32, rows) == i; rows++)
			pad(bytes, rows * array->row);
		g_byte_array_append(bytes, &byte, 1);
	}
	if (array->row)
		pad(bytes, bytes->len + (array->row - bytes->len % array->row) % array->row);
	return NULL;
}

static char *explain(const struct search *search)
{
	const struct array_options *options = search->pixels->decoder->array;
	size_t length = search->pixels->bytes->len;
	size_t one = search->is_font ? search->pixels->array->row ?: length : length;
	struct c_size size = options->width ? (struct c_size){ options->width, options->height } :
			     search->macros.width ? search->macros : search->named;
	struct packing packing = { search->order == ORDER_UNKNOWN ? ORDER_GFX : search->order,
				   size.width, size.height };
	GString *text = g_string_new(NULL);
	const char *lead = "; these fit: ";

	if (MAX(size.width, size.height) > G_MAXUINT16)
		g_string_printf(text, "%dx%d is too large", size.width, size.height);
	else if (size.width && size.height)
		g_string_printf(text, "it has %zu bytes, but %dx%d takes %zu; %s %ssize",
				length, size.width, size.height, packing_size(packing),
				"it is truncated, or needs another", options->prefix);
	else
		g_string_printf(text, "it has %zu bytes and no size; give %ssize%cWIDTHxHEIGHT",
				length, options->prefix, *options->prefix ? ' ' : '=');
	for (int width = SHORTEST_SIDE; width <= LONGEST_SIDE; width++) {
		size_t height = one * 8 / width;

		if (height * width != one * 8 || (width % 8 && height % 8) ||
		    height < SHORTEST_SIDE || height > LONGEST_SIDE)
			continue;
		g_string_append_printf(text, "%s%dx%zu", lead, width, height);
		lead = ", ";
	}
	return g_string_free(text, FALSE);
}

static bool are_glyphs(const struct search *search)
{
	const struct pixel_array *pixels = search->pixels;
	struct packing packing = g_array_index(pixels->packings, struct packing, 0);

	if (array_count(pixels, packing) < 2 || matches("frame|anim", pixels->array->name) ||
	    c_source_constant(pixels->source, pixels->array->name, "_frames"))
		return false;
	return search->is_font || search->named.width ||
	       (packing.height <= GLYPH_HEIGHT && !search->macros.width);
}

char *array_measure(struct pixel_array *pixels)
{
	const struct c_array *array = pixels->array;
	struct c_size macros = own_macros(pixels->source, array);
	bool is_chinese = array->labelled || matches("^hz|chinese|hanzi", array->name);
	bool is_xbm = macros.as_in_xbm && matches("_bits$", array->name);
	struct search search = {
		pixels, pixels->decoder->array->order, macros, size_in_name(array),
		is_chinese || matches("(^|_)asc|ascii|font|glyph", array->name), is_chinese,
	};
	char *fault = NULL;

	pixels->bytes = g_byte_array_new();
	pixels->packings = g_array_new(FALSE, FALSE, sizeof(struct packing));
	if (search.order == ORDER_UNKNOWN)
		search.order = is_xbm ? ORDER_XBM : array->order;
	if (array->fault)
		return g_strdup(array->fault);
	if (macros.as_in_xbm && matches("\\b(short|uint16_t)\\b", array->declaration) &&
	    array->numbers->len < (guint64)macros.width * macros.height)
		append_words(pixels->bytes, array, macros.width);
	else
		fault = append_bytes(pixels->bytes, array);
	if (fault)
		return fault;
	if (c_source_constant(pixels->source, array->name, "_height"))
		pixels->index = c_source_array(pixels->source, array->name, "_glyphs");
	if (pixels->index) {
		pixels->glyphs = true;
		return index_fits(&search) ? NULL : g_strdup("its index does not match its bytes");
	}
	/* An array with only a few of its numbers is a buffer to draw in. */
	if (!find_size(&search) && array->declared / 8 <= pixels->bytes->len)
		pad(pixels->bytes, array->declared);
	if (!pixels->packings->len && !find_size(&search))
		return explain(&search);
	pixels->glyphs = are_glyphs(&search);
	return NULL;
}
