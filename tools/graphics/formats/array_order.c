// SPDX-License-Identifier: GPL-2.0-only
/* The order of the pixels in a C array, which few files state. */
#include "graphics/formats/array.h"
#include "graphics/picture/disorder.h"

/* How much less scrambled another order must look than the one that the file suggests. */
#define CLEARLY_BETTER	30
#define FAR_BETTER	200
#define RARE_ORDER	20	/* more for one that few programs use */
/* A dithered picture looks much alike in any order, so its specks count against a change. */
#define SPECK_COST	0.5
#define XBM_SPECK_COST	2

bool array_is_xbm(const struct measured *found)
{
	return found->as_in_xbm && g_str_has_suffix(found->array->name, "_bits");
}

/* Each family of programs has its habits. */
static enum order likely_order(const struct measured *found, const char *text)
{
	const struct c_array *array = found->array;

	if (array_is_xbm(found) || (found->as_in_xbm && !array->binary) ||
	    strstr(text, "drawXB") || strstr(array->declaration, " U8"))
		return ORDER_XBM;
	if (array->binary || strstr(array->declaration, "PROGMEM") || strstr(text, "px"))
		return ORDER_GFX;
	return ORDER_PAGES;
}

/* Return the order in which the bytes look best, with a head start for the likely one. */
static enum order guess_order(const struct measured *found, enum order likely, int head_start)
{
	struct c_size size = found->size;
	enum order best = ORDER_UNKNOWN;
	double speck_cost = likely == ORDER_XBM ? XBM_SPECK_COST : SPECK_COST;
	double least = G_MAXDOUBLE;

	for (int order = 0; order < ORDER_COUNT; order++) {
		struct packing packing = { order, size.width, size.height };
		double disorder;

		if (!(found->orders & 1 << order))
			continue;
		disorder = disorder_of(packing, found->bytes->data,
				       found->bytes->len / packing_size(packing),
				       order == likely ? 0 : speck_cost);
		disorder += order == likely ? -head_start : order > ORDER_XBM ? RARE_ORDER : 0;
		/* A mirror image ties but for rounding, and the commoner order keeps its place. */
		if (disorder + 1 < least) {
			best = order;
			least = disorder;
		}
	}
	return best;
}

/* The text is that of the array's whole file. */
void array_choose_order(struct measured *found, struct decoder *decoder, const char *text)
{
	const char *prefix = decoder->array->prefix;
	enum order order = decoder->array->order;

	if (order == ORDER_UNKNOWN)
		order = found->array->order;
	if (order == ORDER_UNKNOWN && array_is_xbm(found) && found->orders & 1 << ORDER_XBM) {
		enum order other = guess_order(found, ORDER_XBM, FAR_BETTER);

		order = ORDER_XBM;
		if (other != order)
			decoder_note(decoder, "taken for XBM; if it is scrambled, try %sorder%c%s",
				     prefix, *prefix ? ' ' : '=', order_name(other));
	} else if (order == ORDER_UNKNOWN) {
		order = guess_order(found, likely_order(found, text), CLEARLY_BETTER);
		decoder_note(decoder, "the order of its %dx%d pixels is a guess, %s; %s%s",
			     found->size.width, found->size.height, order_name(order), prefix,
			     "order takes " ORDER_CHOICES);
	}
	found->order = order;
	found->set_is_black = order == ORDER_XBM && found->as_in_xbm &&
			      found->array->order == ORDER_UNKNOWN;
}
