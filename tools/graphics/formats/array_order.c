// SPDX-License-Identifier: GPL-2.0-only
/* Choosing among the ways to read a C array, since few files state the order of their pixels. */
#include "graphics/formats/array.h"
#include "graphics/picture/entropy.h"

#define SAMPLE_PIXELS	65536
/* A choice is clear if all other pictures look worse by a margin: a constant, and a share. */
#define MARGIN		25
#define MARGIN_SHARE	0.02
/* In margins. Only a habit is enough to choose between a picture and its mirror image. */
#define RARE_HANDICAP	0.5
#define HABIT_BONUS	1.5

struct candidate {
	struct packing packing;
	double score;		/* the lower, the less scrambled */
	guint64 hash;
};

/* More letters stand on one line than reach up to one. This is for glyphs one page high. */
static bool looks_upside_down(const struct pixel_array *pixels, int width)
{
	int tops[8] = {}, bottoms[8] = {}, top = 0, bottom = 0;

	for (size_t at = 0; at + width <= pixels->bytes->len; at += width) {
		guint8 ink = 0;

		for (int x = 0; x < width; x++)
			ink |= pixels->bytes->data[at + x];
		if (ink) {
			top += ++tops[g_bit_nth_lsf(ink, -1)] > top;
			bottom += ++bottoms[g_bit_nth_msf(ink, -1)] > bottom;
		}
	}
	return top > bottom + bottom / 10 + 1;
}

/* Whether the family of programs that the file belongs to usually packs its pixels so. */
static bool is_habit(const struct pixel_array *pixels, struct packing packing)
{
	const struct c_array *array = pixels->array;
	const char *text = (const char *)pixels->decoder->bytes;

	/* Glyphs of 8x8 are common in every order. */
	if (pixels->glyphs && packing.height <= 8)
		return packing.order == ORDER_PAGES && packing.width != 8 &&
		       !looks_upside_down(pixels, packing.width);
	if (strstr(array->declaration, "code ") || g_str_has_prefix(array->name, "Hz"))
		return packing.order == ORDER_PAGES;
	if (strstr(text, "drawXB") || strstr(array->declaration, "U8"))
		return packing.order == ORDER_XBM;
	if (packing.order == ORDER_XBM)
		return pixels->as_in_xbm && !array->binary;
	return packing.order == ORDER_GFX && !pixels->glyphs &&
	       (array->binary || strstr(array->declaration, "PROGMEM") || strstr(text, "px") ||
		strstr(text, "drawBitmap"));
}

static struct candidate judge(const struct pixel_array *pixels, struct packing packing)
{
	size_t count = array_count(pixels, packing);
	size_t sampled = MIN(count, 1 + SAMPLE_PIXELS / ((size_t)packing.width * packing.height));
	struct entropy entropy = {};

	for (size_t i = 0; i < sampled; i++) {
		struct cell cell = array_cell(pixels, packing, (guint64)i * count / sampled);

		entropy_add(&entropy, cell.packing, pixels->bytes->data + cell.offset);
	}
	return (struct candidate){ packing, entropy_total(&entropy), entropy.hash };
}

static int compare_scores(const void *a, const void *b)
{
	const struct candidate *one = a, *other = b;

	return one->score == other->score ? one->packing.order - other->packing.order :
	       one->score > other->score ? 1 : -1;
}

/* List the best, and after it those within the margin that give other pictures. Count them. */
static unsigned int find_finalists(const struct pixel_array *pixels, struct candidate *list)
{
	unsigned int count = pixels->packings->len, kept = 0;
	double least = G_MAXDOUBLE, margin;

	for (unsigned int i = 0; i < count; i++) {
		list[i] = judge(pixels, g_array_index(pixels->packings, struct packing, i));
		least = MIN(least, list[i].score);
	}
	margin = MARGIN + MARGIN_SHARE * least;
	for (unsigned int i = 0; i < count; i++) {
		if (!pixels->index && is_habit(pixels, list[i].packing))
			list[i].score -= HABIT_BONUS * margin;
		else if (list[i].packing.order > ORDER_COLUMNS)
			list[i].score += RARE_HANDICAP * margin;
	}
	qsort(list, count, sizeof(*list), compare_scores);
	for (unsigned int i = 0; i < count && list[i].score < list[0].score + margin; i++) {
		unsigned int twin = 0;

		while (twin < kept && list[twin].hash != list[i].hash)
			twin++;
		if (twin == kept)
			list[kept++] = list[i];
	}
	return kept;
}

static char *name_finalists(const struct candidate *list, unsigned int count, const char *prefix)
{
	GString *text = g_string_new("its pixels may lie in several ways; give");
	char equals = *prefix ? ' ' : '=';
	bool sizes_differ = false;

	for (unsigned int i = 1; i < count; i++)
		sizes_differ |= list[i].packing.width != list[0].packing.width ||
				list[i].packing.height != list[0].packing.height;
	for (unsigned int i = 0; i < count; i++) {
		g_string_append_printf(text, "%s %sorder%c%s", i ? ", or" : "", prefix, equals,
				       order_name(list[i].packing.order));
		if (sizes_differ)
			g_string_append_printf(text, " %ssize%c%dx%d", prefix, equals,
					       list[i].packing.width, list[i].packing.height);
	}
	return g_string_free(text, FALSE);
}

char *array_choose(const struct pixel_array *pixels, struct packing *chosen)
{
	const char *prefix = pixels->decoder->array->prefix;
	g_autofree struct candidate *list = g_new(struct candidate, pixels->packings->len);
	unsigned int count;

	*chosen = g_array_index(pixels->packings, struct packing, 0);
	if (pixels->packings->len == 1)
		return NULL;
	count = find_finalists(pixels, list);
	if (count > 1)
		return name_finalists(list, count, prefix);
	*chosen = list[0].packing;
	decoder_note(pixels->decoder, "the order of its %dx%d pixels is a guess, %s; %s%s",
		     chosen->width, chosen->height, order_name(chosen->order), prefix,
		     "order takes " ORDER_CHOICES);
	return NULL;
}
