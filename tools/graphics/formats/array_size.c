// SPDX-License-Identifier: GPL-2.0-only
/* The size of the picture in a C array: the best stated one that its bytes bear out. */
#include "graphics/formats/array.h"
#include "graphics/formats/formats.h"

#define HAN_SIDE	16
#define SMALL_REST	16	/* bytes, as some tutorials have after a picture */
#define WORD_TYPES	"\\b(short|uint16_t)\\b"
#define GLYPH_NAMES	"^(hz|f\\d+x\\d+|asc)|font|glyph|chinese|hanzi"

enum amount { ONE_PICTURE, SEVERAL_PICTURES, ONE_AND_A_LITTLE, ONE_AND_A_REST };

struct search {
	struct measured *measured;
	const struct decoder *decoder;
	const struct c_source *source;
	const struct c_size_pair *own;	/* the macros that are named after the array, or NULL */
	GArray *stated;			/* struct c_size: by comments, and by its name */
};

static bool holds(size_t length, size_t one, enum amount amount)
{
	if (length <= one || amount == ONE_PICTURE)
		return length == one;
	if (amount == SEVERAL_PICTURES)
		return length % one == 0;
	return amount == ONE_AND_A_REST || length - one <= SMALL_REST;
}

static bool fits(struct search *search, struct c_size size, enum amount amount)
{
	struct measured *measured = search->measured;
	enum order known = search->decoder->array->order;
	size_t length = measured->bytes->len;

	if (known == ORDER_UNKNOWN)
		known = measured->array->order;
	measured->size = size;
	measured->orders = 0;
	if (MIN(size.width, size.height) < 1 || MAX(size.width, size.height) > G_MAXUINT16)
		return false;
	for (int order = 0; order < ORDER_COUNT; order++) {
		size_t one = packing_size((struct packing){ order, size.width, size.height });

		if ((known == ORDER_UNKNOWN || known == order) && holds(length, one, amount))
			measured->orders |= 1 << order;
	}
	return measured->orders;
}

static bool pair_fits(struct search *search, const struct c_size_pair *pair, enum amount amount)
{
	if (!pair || !fits(search, pair->size, amount))
		return false;
	search->measured->as_in_xbm = pair->as_in_xbm;
	return true;
}

/* Try the macros before the array from the nearest on, and then those after it. */
static bool any_pair_fits(struct search *search, const char *part_of_name, enum amount amount)
{
	const GPtrArray *pairs = search->source->pairs;
	unsigned int before = search->measured->array->pairs_before;

	for (unsigned int i = 0; i < pairs->len; i++) {
		const struct c_size_pair *pair = pairs->pdata[i < before ? before - 1 - i : i];

		if (strstr(pair->prefix, part_of_name) && pair_fits(search, pair, amount))
			return true;
	}
	return false;
}

static bool stated_fits(struct search *search, enum amount amount)
{
	for (unsigned int i = 0; i < search->stated->len; i++)
		if (fits(search, g_array_index(search->stated, struct c_size, i), amount))
			return true;
	return false;
}

/* Image2Lcd and LCD Assistant can put the size before the pixels. */
static bool header_fits(struct search *search)
{
	GByteArray *bytes = search->measured->bytes;
	const guint8 *head = bytes->data;
	size_t length = bytes->len;
	bool found;

	if (length <= 6)
		return false;
	bytes->len = length - 6;
	found = head[1] == 1 &&
		(fits(search, (struct c_size){ little_endian(head + 2, 2),
					       little_endian(head + 4, 2) }, ONE_PICTURE) ||
		 fits(search, (struct c_size){ big_endian(head + 2, 2), big_endian(head + 4, 2) },
		      ONE_PICTURE));
	if (!found) {
		bytes->len = length - 2;
		found = fits(search, (struct c_size){ head[0], head[1] }, ONE_PICTURE);
	}
	if (found)
		memmove(bytes->data, head + length - bytes->len, bytes->len);
	else
		bytes->len = length;
	return found;
}

static bool panel_fits(struct search *search)
{
	const struct decoder *decoder = search->decoder;
	struct c_size panel = { decoder->array->panel_width, decoder->array->panel_height };
	struct c_size place = { decoder->place_width, decoder->place_height };
	enum amount amount = search->measured->array->nested && !search->measured->glyphs &&
			     !search->stated->len ? SEVERAL_PICTURES : ONE_PICTURE;

	return !search->own && (fits(search, panel, amount) || fits(search, place, amount));
}

static bool find_size(struct search *search)
{
	const struct c_array *array = search->measured->array;
	const struct array_options *options = search->decoder->array;
	struct c_size given = { options->width, options->height };
	bool is_table = array->nested || search->measured->glyphs;

	if (given.width) {
		search->measured->as_in_xbm = search->own && search->own->as_in_xbm;
		return fits(search, given, ONE_PICTURE) || fits(search, given, SEVERAL_PICTURES) ||
		       fits(search, given, ONE_AND_A_LITTLE);
	}
	if (pair_fits(search, search->own, ONE_PICTURE) || stated_fits(search, ONE_PICTURE))
		return true;
	if (search->own && search->own->as_in_xbm && g_str_has_suffix(array->name, "_bits"))
		return pair_fits(search, search->own, ONE_AND_A_REST);
	if (pair_fits(search, search->own, SEVERAL_PICTURES) ||
	    (is_table && stated_fits(search, SEVERAL_PICTURES)) ||
	    any_pair_fits(search, "frame", SEVERAL_PICTURES))
		return true;
	/* The tutorials' tables of Chinese characters go without saying. */
	if (!g_ascii_strncasecmp(array->name, "hzk", 3) &&
	    fits(search, (struct c_size){ HAN_SIDE, HAN_SIDE }, SEVERAL_PICTURES))
		return true;
	return any_pair_fits(search, "", ONE_PICTURE) || panel_fits(search) ||
	       stated_fits(search, SEVERAL_PICTURES) || header_fits(search) ||
	       (search->own && search->own->as_in_xbm &&
		pair_fits(search, search->own, ONE_AND_A_REST));
}

/* The longest match counts. In an XBM file, the only macros are the array's, whatever its name. */
static const struct c_size_pair *own_pair(const struct c_source *source,
					  const struct c_array *array)
{
	g_autofree char *name = g_ascii_strdown(array->name, -1);
	const struct c_size_pair *best = NULL;

	for (unsigned int i = 0; i < source->pairs->len; i++) {
		const struct c_size_pair *pair = source->pairs->pdata[i];
		bool only = pair->as_in_xbm && source->pairs->len == 1 && source->arrays->len == 1;
		bool earlier = i < array->pairs_before;

		if (!pair->size.width || !pair->size.height ||
		    !(only || (*pair->prefix && strstr(name, pair->prefix))))
			continue;
		if (!best || strlen(pair->prefix) + earlier > strlen(best->prefix))
			best = pair;
	}
	return best;
}

/* Return NULL and the fault if the numbers are no bytes. */
GByteArray *array_bytes(const struct c_array *array, char **fault)
{
	g_autoptr(GByteArray) bytes = g_byte_array_sized_new(array->numbers->len);

	for (unsigned int i = 0; i < array->numbers->len; i++) {
		guint32 number = g_array_index(array->numbers, guint32, i);
		guint8 byte = number;

		if (number != byte) {
			*fault = g_strdup_printf("0x%x is no byte; %s", number,
						 "an array must have one bit a pixel, not colours");
			return NULL;
		}
		g_byte_array_append(bytes, &byte, 1);
	}
	return g_steal_pointer(&bytes);
}

/* The XBM files of X10 have rows of 16-bit words. */
static GByteArray *bytes_of_words(const struct c_array *array, int width)
{
	size_t row_bytes = (width + 7UL) / 8, row_words = (row_bytes + 1) / 2;
	GByteArray *bytes = g_byte_array_new();

	for (size_t i = 0; i < array->numbers->len; i++) {
		guint16 word = GUINT16_TO_LE(g_array_index(array->numbers, guint32, i));

		g_byte_array_append(bytes, (guint8 *)&word, MIN(2, row_bytes - i % row_words * 2));
	}
	return bytes;
}

/* In C, the zeros at the end of an array of a stated length need not be written. */
static bool add_zeros(struct measured *measured)
{
	unsigned int written = measured->bytes->len, declared = measured->array->declared;

	/* With only a few numbers, it is a buffer to draw in. */
	if (measured->array->nested || declared <= written || declared / 8 > written)
		return false;
	g_byte_array_set_size(measured->bytes, declared);
	memset(measured->bytes->data + written, 0, declared - written);
	return true;
}

static char *explain(const struct search *search)
{
	const struct array_options *options = search->decoder->array;
	struct c_size size = { options->width, options->height };
	struct packing packing = { options->order };
	unsigned int length = search->measured->bytes->len;

	if (!size.width && search->own)
		size = search->own->size;
	else if (!size.width && search->stated->len)
		size = g_array_index(search->stated, struct c_size, 0);
	if (!size.width)
		return g_strdup_printf("it has %u bytes and no size; give %ssize%cWIDTHxHEIGHT",
				       length, options->prefix, *options->prefix ? ' ' : '=');
	if (MAX(size.width, size.height) > G_MAXUINT16)
		return g_strdup_printf("%dx%d is too large", size.width, size.height);
	if (packing.order == ORDER_UNKNOWN)
		packing.order = search->measured->array->order;
	packing = (struct packing){
		packing.order == ORDER_UNKNOWN ? ORDER_GFX : packing.order, size.width, size.height
	};
	return g_strdup_printf("it has %u bytes, but %dx%d takes %zu; %s %ssize",
			       length, size.width, size.height, packing_size(packing),
			       "it is truncated, or needs another", options->prefix);
}

/* Return NULL, or why the array is no picture. The caller frees measured->bytes, if set. */
char *array_measure(struct measured *measured, const struct decoder *decoder,
		    const struct c_source *source, const struct c_array *array)
{
	g_autoptr(GArray) stated = g_array_copy(array->sizes);
	struct search search = { measured, decoder, source, own_pair(source, array), stated };
	bool xbm = search.own && search.own->as_in_xbm;
	char *fault = NULL;

	*measured = (struct measured){ array };
	measured->glyphs = array->labelled ||
			   g_regex_match_simple(GLYPH_NAMES, array->name,
						G_REGEX_RAW | G_REGEX_CASELESS, 0);
	if (!array->closed)
		return g_strdup("it is truncated, and has no closing brace");
	if (array->fault)
		return g_strdup(array->fault);
	if (xbm && g_regex_match_simple(WORD_TYPES, array->declaration, G_REGEX_RAW, 0) &&
	    array->numbers->len < (guint64)search.own->size.width * search.own->size.height)
		measured->bytes = bytes_of_words(array, search.own->size.width);
	else
		measured->bytes = array_bytes(array, &fault);
	c_find_sizes(array->name, strlen(array->name), stated);
	if (fault || find_size(&search) || (add_zeros(measured) && find_size(&search)))
		return fault;
	return explain(&search);
}
