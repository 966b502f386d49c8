// SPDX-License-Identifier: GPL-2.0-only
/*
 * How scrambled bytes look in an order: the information in their squares of
 * 3x3 pixels, for a reader who expects few edges at first and learns from the
 * picture. A small glyph is thus judged by its smoothness, and a dithered
 * photograph by its regularity. Mirroring or turning a picture changes nothing.
 */
#include <math.h>

#include "graphics/picture/entropy.h"

#define SAMPLE_SIDE	256
#define PRIOR_SQUARES	300	/* after which the picture counts as much as what was expected */
#define EDGE_COST	0.25
#define STRAY_BIT_COST	40
#define BORDER		2	/* so that the outer pixels lie in as many squares as the others */
#define HASH_PRIME	1000003

/* Return the middle of a picture, with a border of its commoner colour as a background. */
static struct bitmap *sample(struct packing packing, const guint8 *bytes)
{
	int width = MIN(packing.width, SAMPLE_SIDE), height = MIN(packing.height, SAMPLE_SIDE);
	int left = (packing.width - width) / 2, top = (packing.height - height) / 2, set = 0;
	g_autofree struct bitmap *middle = bitmap_new(width, height, DARK);
	struct bitmap *framed;

	for (int i = 0; i < width * height; i++) {
		middle->pixels[i] = packing_get(packing, bytes, left + i % width, top + i / width);
		set += middle->pixels[i];
	}
	framed = bitmap_new(width + 2 * BORDER, height + 2 * BORDER,
			    2 * set > width * height ? LIT : DARK);
	bitmap_paste(framed, middle, BORDER, BORDER);
	return framed;
}

/* A square has three bits for each column, so its neighbours lie one and three bits apart. */
static double smoothness(int square)
{
	return exp(-EDGE_COST * (__builtin_popcount((square ^ square >> 1) & 0333) +
				 __builtin_popcount((square ^ square >> 3) & 077)));
}

/* The bits that fill up the last bytes of rows or columns are all alike in the right order. */
static size_t count_stray_bits(struct packing packing, const guint8 *bytes)
{
	struct packing whole = packing;
	size_t counts[2] = {};

	if (order_is_upright(packing.order))
		whole.height = (packing.height + 7) / 8 * 8;
	else
		whole.width = (packing.width + 7) / 8 * 8;
	for (int y = 0; y < whole.height; y++)
		for (int x = y < packing.height ? packing.width : 0; x < whole.width; x++)
			counts[packing_get(whole, bytes, x, y)]++;
	return MIN(counts[0], counts[1]);
}

void entropy_add(struct entropy *entropy, struct packing packing, const guint8 *bytes)
{
	g_autofree struct bitmap *bitmap = sample(packing, bytes);

	for (int y = 0; y + 2 < bitmap->height; y++) {
		for (int x = 0, square = 0; x < bitmap->width; x++) {
			for (int row = y; row < y + 3; row++)
				square = square << 1 | bitmap->pixels[row * bitmap->width + x];
			square %= ENTROPY_SQUARES;
			entropy->squares[square] += x >= 2;
			entropy->hash = entropy->hash * HASH_PRIME + square + 1;
		}
	}
	entropy->stray_bits += count_stray_bits(packing, bytes);
}

/* In natural units of information. It serves only to compare. */
double entropy_total(const struct entropy *entropy)
{
	double total = STRAY_BIT_COST * entropy->stray_bits, all = 0, seen = 0;

	for (int square = 0; square < ENTROPY_SQUARES; square++)
		all += smoothness(square);
	for (int square = 0; square < ENTROPY_SQUARES; square++) {
		double expected = PRIOR_SQUARES * smoothness(square) / all;

		total -= lgamma(expected + entropy->squares[square]) - lgamma(expected);
		seen += entropy->squares[square];
	}
	return total + lgamma(PRIOR_SQUARES + seen) - lgamma(PRIOR_SQUARES);
}
