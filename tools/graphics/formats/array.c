// SPDX-License-Identifier: GPL-2.0-only
/* Pictures, animations and tables of glyphs that are kept as C arrays, as XBM files are too. */
#include "graphics/formats/array.h"
#include "graphics/formats/formats.h"

#define FEWEST_NUMBERS	4	/* in an array that is worth a word */
#define SHEET_MS	2000
#define MAX_LISTED	8

static void unpack(const struct pixel_array *pixels, struct cell cell, struct raster *raster,
		   int left, int top)
{
	const guint8 *bytes = pixels->bytes->data + cell.offset;
	bool set_is_black = cell.packing.order == ORDER_XBM && pixels->as_in_xbm &&
			    pixels->array->order == ORDER_UNKNOWN;

	for (int y = 0; y < cell.packing.height; y++) {
		struct rgba *row = raster_row(raster, top + y) + left;

		for (int x = 0; x < cell.packing.width; x++) {
			bool set = packing_get(cell.packing, bytes, x, y);
			guint8 grey = set != set_is_black ? 255 : 0;

			row[x] = (struct rgba){ grey, grey, grey, 255 };
		}
	}
}

/* Glyphs are set in lines, as text is. What the place does not hold goes on further frames. */
static void emit_sheets(const struct pixel_array *pixels, struct packing packing)
{
	struct decoder *decoder = pixels->decoder;
	int width = MAX(packing.width, decoder->place_width);
	int height = MAX(packing.height, decoder->place_height);
	size_t count = array_count(pixels, packing), i = 0;

	while (i < count && !decoder->error) {
		g_autofree struct raster *sheet = raster_new(width, height);

		for (int at = 0; at < width * height; at++)
			sheet->pixels[at].alpha = 255;
		for (int y = 0; y + packing.height <= height; y += packing.height) {
			for (int x = 0; i < count; i++) {
				struct cell cell = array_cell(pixels, packing, i);

				if (x + cell.packing.width > width)
					break;
				unpack(pixels, cell, sheet, x, y);
				x += cell.packing.width;
			}
		}
		decoder_emit(decoder, sheet, SHEET_MS);
	}
}

static void emit_frames(const struct pixel_array *pixels, struct packing packing)
{
	const struct c_source *source = pixels->source;
	const struct c_array *delays = c_source_array(source, pixels->array->name, "_delays_ms");
	g_autofree struct raster *raster = raster_new(packing.width, packing.height);
	size_t count = array_count(pixels, packing);
	size_t rest = pixels->bytes->len % packing_size(packing);

	if (rest && !pixels->as_in_xbm)
		decoder_note(pixels->decoder, "%zu bytes are left over", rest);
	for (size_t i = 0; i < count && !pixels->decoder->error; i++) {
		guint32 delay_ms = c_source_constant(source, "frame", "_delay");

		if (delays && i < delays->numbers->len)
			delay_ms = g_array_index(delays->numbers, guint32, i);
		unpack(pixels, array_cell(pixels, packing, i), raster, 0, 0);
		decoder_emit(pixels->decoder, raster, MIN(delay_ms, G_MAXINT));
	}
}

static void forget(struct pixel_array *pixels)
{
	g_clear_pointer(&pixels->bytes, g_byte_array_unref);
	g_clear_pointer(&pixels->packings, g_array_unref);
	g_free(pixels->fault);
}

/* image2cpp ends with a table of its arrays. If they are alike, they are frames. */
static char *join_table(struct pixel_array *all, const struct c_array *table)
{
	char *fault = NULL;

	for (unsigned int i = 0; i < table->words->len && !fault; i++) {
		const char *name = table->words->pdata[i];
		struct pixel_array next = { all->decoder, all->source }, *one = i ? &next : all;

		one->array = c_source_array(all->source, name, "");
		fault = one->array ? array_measure(one) :
				     g_strdup_printf("it names %s, which is no array here", name);
		if (!fault && (one->index || one->packings->len != all->packings->len ||
			       memcmp(one->packings->data, all->packings->data,
				      all->packings->len * sizeof(struct packing))))
			fault = g_strdup("its arrays differ in size");
		if (!fault && all->bytes->len + one->bytes->len > MAX_FILE_MIB << 20)
			fault = g_strdup("it is too large");
		if (!fault && i)
			g_byte_array_append(all->bytes, next.bytes->data, next.bytes->len);
		forget(&next);
	}
	all->glyphs = false;
	return fault;
}

static bool is_table(const struct c_array *array)
{
	return array->words->len && !array->numbers->len;
}

/* If it is not, pixels->fault says why. */
static bool is_picture(struct pixel_array *pixels, const struct c_array *array)
{
	forget(pixels);
	*pixels = (struct pixel_array){ pixels->decoder, pixels->source, array };
	pixels->fault = is_table(array) ? join_table(pixels, array) : array_measure(pixels);
	return !pixels->fault;
}

static bool may_be_picture(const struct c_source *source, const struct c_array *array)
{
	const char *suffix = strstr(array->name, "_glyphs") ?: strstr(array->name, "_delays_ms");
	g_autofree char *stem = suffix ? g_strndup(array->name, suffix - array->name) : NULL;

	if (stem && c_source_array(source, stem, ""))
		return false;
	if (!*array->name && array->fault)
		return array->numbers->len > array->words->len + FEWEST_NUMBERS;
	return array->numbers->len >= (source->pairs->len + array->sizes->len ? 1 : FEWEST_NUMBERS);
}

static char *list_names(const GPtrArray *arrays)
{
	GString *names = g_string_new(NULL);

	for (unsigned int i = 0; i < MIN(arrays->len, MAX_LISTED); i++)
		g_string_append_printf(names, "%s%s", i ? ", " : "",
				       ((struct c_array *)arrays->pdata[i])->name);
	if (arrays->len > MAX_LISTED)
		g_string_append_printf(names, " and %u more", arrays->len - MAX_LISTED);
	return g_string_free(names, FALSE);
}

/* Return the table of frames, or else the first array that is a picture, or else the largest. */
static const struct c_array *find_first(struct pixel_array *pixels, const GPtrArray *arrays)
{
	const struct c_array *largest = arrays->pdata[0], *frames = NULL;

	for (unsigned int i = 0; i < pixels->source->arrays->len; i++) {
		const struct c_array *table = pixels->source->arrays->pdata[i];

		if (is_table(table) && table->words->len > 1 &&
		    c_source_array(pixels->source, table->words->pdata[0], ""))
			frames = table;
	}
	if (frames && is_picture(pixels, frames))
		return frames;
	for (unsigned int i = 0; i < arrays->len && arrays->len > 1; i++) {
		const struct c_array *array = arrays->pdata[i];

		if (is_picture(pixels, array))
			return array;
		if (array->numbers->len > largest->numbers->len)
			largest = array;
	}
	return largest;
}

static void read_wanted(struct pixel_array *pixels, const GPtrArray *arrays)
{
	struct decoder *decoder = pixels->decoder;
	const struct array_options *options = decoder->array;
	const struct c_array *array = options->name ?
		c_source_array(pixels->source, options->name, "") : find_first(pixels, arrays);
	g_autofree char *names = list_names(arrays);
	struct packing packing = {};

	if (!array) {
		decoder_fail(decoder, "%s has no array '%s'; it has %s", decoder->name,
			     options->name, *names ? names : "one without a name");
		return;
	}
	if (is_picture(pixels, array))
		pixels->fault = array_choose(pixels, &packing);
	if (pixels->fault)
		decoder_fail(decoder, "%s, array%s%s: %s", decoder->name, *array->name ? " " : "",
			     array->name, pixels->fault);
	else if (decoder_check_size(decoder, packing.width, packing.height))
		(pixels->glyphs ? emit_sheets : emit_frames)(pixels, packing);
	if (!options->name && arrays->len > 1)
		decoder_note(decoder, "this is %s; %sname chooses among %s", array->name,
			     options->prefix, names);
}

/* Return false if the file holds no array of numbers. */
bool decode_array(struct decoder *decoder)
{
	g_autoptr(GPtrArray) arrays = g_ptr_array_new();
	struct c_source source;
	struct pixel_array pixels = { decoder, &source };

	c_source_read(&source, (const char *)decoder->bytes);
	for (unsigned int i = 0; i < source.arrays->len; i++)
		if (may_be_picture(&source, source.arrays->pdata[i]))
			g_ptr_array_add(arrays, source.arrays->pdata[i]);
	if (arrays->len)
		read_wanted(&pixels, arrays);
	else if (source.pairs->len &&
		 ((struct c_size_pair *)source.pairs->pdata[0])->size.as_in_xbm)
		decoder_fail(decoder, "%s is truncated: it has a size and no array", decoder->name);
	forget(&pixels);
	c_source_free(&source);
	return arrays->len;
}
