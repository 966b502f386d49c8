// SPDX-License-Identifier: GPL-2.0-only
/* Pictures, animations and tables of glyphs that are kept as C arrays, as XBM files are too. */
#include "graphics/formats/array.h"
#include "graphics/formats/formats.h"

#define FEWEST_NUMBERS	4	/* in an array that is worth a word */
#define SHEET_MS	2000
#define MAX_LISTED	8

struct reading {
	struct decoder *decoder;
	const char *text;
	struct c_source source;
	struct measured found;
};

struct glyph {
	size_t offset;
	int width;
};

static struct raster *new_dark_raster(int width, int height)
{
	struct raster *raster = raster_new(width, height);

	for (int i = 0; i < width * height; i++)
		raster->pixels[i].alpha = 255;
	return raster;
}

static void unpack(const struct reading *reading, struct glyph glyph, struct raster *raster,
		   int left, int top)
{
	const struct measured *found = &reading->found;
	struct packing packing = { found->order, glyph.width, found->size.height };
	const guint8 *bytes = found->bytes->data + glyph.offset;

	for (int y = 0; y < packing.height; y++) {
		struct rgba *row = raster_row(raster, top + y) + left;

		for (int x = 0; x < packing.width; x++) {
			bool set = packing_get(packing, bytes, x, y);
			guint8 grey = set != found->set_is_black ? 255 : 0;

			row[x] = (struct rgba){ grey, grey, grey, 255 };
		}
	}
}

/* Glyphs are set in lines, as text is. What the place does not hold goes on further frames. */
static void emit_sheets(struct reading *reading, const GArray *glyphs)
{
	struct decoder *decoder = reading->decoder;
	struct c_size size = reading->found.size;
	int width = MAX(size.width, decoder->place_width), x = 0, y = 0;
	int height = MAX(size.height, decoder->place_height);
	g_autofree struct raster *sheet = NULL;

	if (!decoder_check_size(decoder, width, height))
		return;
	sheet = new_dark_raster(width, height);
	for (unsigned int i = 0; i < glyphs->len; i++) {
		struct glyph glyph = g_array_index(glyphs, struct glyph, i);

		if (x + glyph.width > width) {
			x = 0;
			y += size.height;
		}
		if (y + size.height > height) {
			if (!decoder_emit(decoder, sheet, SHEET_MS))
				return;
			g_free(sheet);
			sheet = new_dark_raster(width, height);
			y = 0;
		}
		unpack(reading, glyph, sheet, x, y);
		x += glyph.width;
	}
	decoder_emit(decoder, sheet, SHEET_MS);
}

static int delay_of(const struct reading *reading, size_t frame)
{
	const struct c_source *source = &reading->source;
	const struct c_array *delays = c_source_array(source, reading->found.array->name,
						      "_delays_ms");

	if (delays && frame < delays->numbers->len)
		return MIN(g_array_index(delays->numbers, guint32, frame), G_MAXINT);
	return c_source_constant(source, "frame", "_delay");
}

static void emit_pictures(struct reading *reading)
{
	const struct measured *found = &reading->found;
	struct c_size size = found->size;
	g_autoptr(GArray) glyphs = g_array_new(FALSE, FALSE, sizeof(struct glyph));
	g_autofree struct raster *raster = NULL;
	size_t one, count;

	if (!decoder_check_size(reading->decoder, size.width, size.height))
		return;
	array_choose_order(&reading->found, reading->decoder, reading->text);
	one = packing_size((struct packing){ found->order, size.width, size.height });
	count = array_is_xbm(found) ? 1 : found->bytes->len / one;
	if (found->bytes->len % one && !found->as_in_xbm)
		decoder_note(reading->decoder, "%zu bytes are left over", found->bytes->len % one);
	raster = raster_new(size.width, size.height);
	for (size_t i = 0; i < count && !reading->decoder->error; i++) {
		struct glyph glyph = { i * one, size.width };

		if (found->glyphs && count > 1 && found->array->order == ORDER_UNKNOWN) {
			g_array_append_val(glyphs, glyph);
		} else {
			unpack(reading, glyph, raster, 0, 0);
			decoder_emit(reading->decoder, raster, delay_of(reading, i));
		}
	}
	if (glyphs->len)
		emit_sheets(reading, glyphs);
}

/* What "oledctl export glyphs" wrote has an index of code points, offsets and widths. */
static char *read_indexed(struct reading *reading, const struct c_array *array,
			  const struct c_array *index)
{
	g_autoptr(GArray) glyphs = g_array_new(FALSE, FALSE, sizeof(struct glyph));
	int height = c_source_constant(&reading->source, array->name, "_height");
	const guint32 *entry = (guint32 *)index->numbers->data;
	struct measured *found = &reading->found;
	char *fault = g_strdup(array->fault ?: index->fault);

	*found = (struct measured){ array, .size = { 1, height } };
	if (!fault)
		found->bytes = array_bytes(array, &fault);
	if (fault)
		return fault;
	if (!index->closed || height < 1 || height > BITMAP_MAX_SIDE)
		return g_strdup("its index is truncated, or its height is missing");
	array_choose_order(&reading->found, reading->decoder, reading->text);
	for (unsigned int i = 0; i + 2 < index->numbers->len; i += 3) {
		struct glyph glyph = { entry[i + 1], MIN(entry[i + 2], BITMAP_MAX_SIDE) };
		size_t size = packing_size((struct packing){ found->order, glyph.width, height });

		if (!size || (guint64)glyph.offset + size > found->bytes->len)
			return g_strdup_printf("it lacks the bytes of U+%04X", entry[i]);
		found->size.width = MAX(found->size.width, glyph.width);
		g_array_append_val(glyphs, glyph);
	}
	emit_sheets(reading, glyphs);
	return NULL;
}

/* image2cpp ends with a table of its arrays. If they are alike, they are frames. */
static char *join_table(struct reading *reading, const struct c_array *table)
{
	struct measured *all = &reading->found;

	for (unsigned int i = 0; i < table->words->len; i++) {
		const char *name = table->words->pdata[i];
		const struct c_array *array = c_source_array(&reading->source, name, "");
		g_autoptr(GByteArray) bytes = NULL;
		struct measured one;
		char *fault;

		if (!array)
			return g_strdup_printf("it names %s, which is no array here", name);
		fault = array_measure(&one, reading->decoder, &reading->source, array);
		bytes = one.bytes;
		if (fault)
			return fault;
		if (!i) {
			*all = one;
			all->bytes = g_byte_array_new();
			all->glyphs = false;
		}
		if (memcmp(&one.size, &all->size, sizeof(one.size)) || one.orders != all->orders)
			return g_strdup("its arrays differ in size");
		if (all->bytes->len + bytes->len > MAX_FILE_MIB << 20)
			return g_strdup("it is too large");
		g_byte_array_append(all->bytes, bytes->data, bytes->len);
	}
	return NULL;
}

static bool is_table(const struct c_array *array)
{
	return array->words->len && !array->numbers->len;
}

/* Return NULL, or why the array is no picture. */
static char *read_array(struct reading *reading, const struct c_array *array)
{
	const struct c_array *index = c_source_array(&reading->source, array->name, "_glyphs");
	char *fault;

	reading->found.bytes = NULL;
	if (index && array->order != ORDER_UNKNOWN) {
		fault = read_indexed(reading, array, index);
	} else {
		fault = is_table(array) ? join_table(reading, array) :
			array_measure(&reading->found, reading->decoder, &reading->source, array);
		if (!fault)
			emit_pictures(reading);
	}
	g_clear_pointer(&reading->found.bytes, g_byte_array_unref);
	return fault;
}

static bool may_be_picture(const struct c_source *source, const struct c_array *array)
{
	if (array->order != ORDER_UNKNOWN &&
	    (strstr(array->declaration, "uint32_t") || !strstr(array->declaration, "uint8_t")))
		return false;
	if (!*array->name && array->fault)
		return array->numbers->len > array->words->len + FEWEST_NUMBERS;
	if (source->pairs->len || array->sizes->len)
		return array->numbers->len;
	return array->numbers->len >= FEWEST_NUMBERS;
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

static void refuse(struct decoder *decoder, const struct c_array *array, const char *fault)
{
	decoder_fail(decoder, "%s, array%s%s: %s", decoder->name, *array->name ? " " : "",
		     array->name, fault);
}

/* Read the table of frames, or else the first array that is a picture. Return it, or NULL. */
static const struct c_array *read_first(struct reading *reading, const GPtrArray *arrays)
{
	const struct c_array *largest = NULL;
	g_autofree char *its_fault = NULL;

	for (int i = reading->source.arrays->len - 1; i >= 0; i--) {
		const struct c_array *table = reading->source.arrays->pdata[i];
		g_autofree char *fault = NULL;

		if (!is_table(table) || table->words->len < 2 ||
		    !c_source_array(&reading->source, table->words->pdata[0], ""))
			continue;
		fault = read_array(reading, table);
		if (!fault)
			return table;
		break;
	}
	for (unsigned int i = 0; i < arrays->len; i++) {
		const struct c_array *array = arrays->pdata[i];
		g_autofree char *fault = read_array(reading, array);

		if (!fault)
			return array;
		if (!largest || array->numbers->len > largest->numbers->len) {
			largest = array;
			g_free(its_fault);
			its_fault = g_steal_pointer(&fault);
		}
	}
	refuse(reading->decoder, largest, its_fault);
	return NULL;
}

static void read_wanted(struct reading *reading, const GPtrArray *arrays)
{
	struct decoder *decoder = reading->decoder;
	const struct array_options *options = decoder->array;
	g_autofree char *names = list_names(arrays);
	g_autofree char *fault = NULL;
	const struct c_array *array;

	if (!options->name) {
		array = read_first(reading, arrays);
		if (array && arrays->len > 1)
			decoder_note(decoder, "this is %s; %sname chooses among %s",
				     array->name, options->prefix, names);
		return;
	}
	array = c_source_array(&reading->source, options->name, "");
	fault = array ? read_array(reading, array) : NULL;
	if (fault)
		refuse(decoder, array, fault);
	else if (!array)
		decoder_fail(decoder, "%s has no array '%s'; it has %s", decoder->name,
			     options->name, *names ? names : "one without a name");
}

/* Return false if the file holds no array of numbers. */
bool decode_array(struct decoder *decoder)
{
	const char *text = (const char *)decoder->bytes;
	g_autoptr(GPtrArray) arrays = g_ptr_array_new();
	struct reading reading = { decoder, text };

	c_source_read(&reading.source, text);
	for (unsigned int i = 0; i < reading.source.arrays->len; i++)
		if (may_be_picture(&reading.source, reading.source.arrays->pdata[i]))
			g_ptr_array_add(arrays, reading.source.arrays->pdata[i]);
	if (arrays->len)
		read_wanted(&reading, arrays);
	else if (reading.source.pairs->len &&
		 ((struct c_size_pair *)reading.source.pairs->pdata[0])->as_in_xbm)
		decoder_fail(decoder, "%s is truncated: it has a size and no array", decoder->name);
	c_source_free(&reading.source);
	return arrays->len;
}
