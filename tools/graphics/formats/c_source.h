/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_C_SOURCE_H
#define OLEDCTL_C_SOURCE_H

#include "graphics/picture/packing.h"

struct c_size {
	int width, height;
	bool as_in_xbm;		/* it is from macros in small letters */
};

/* Two macros or constants such as LOGO_WIDTH and LOGO_HEIGHT. A side that is missing is 0. */
struct c_size_pair {
	struct c_size size;
	char prefix[];		/* in small letters, without the last underscore */
};

struct c_array {
	char *name;		/* empty for a list of numbers with no declaration */
	char *declaration;
	GArray *numbers;	/* guint32 */
	GArray *row_starts;	/* guint32: how many numbers came before each inner brace */
	GPtrArray *words;	/* in a table of other arrays, their names */
	GArray *sizes;		/* struct c_size: those in its comments, the nearest first */
	unsigned int own_sizes;	/* how many of those have no statement between them and it */
	unsigned int pairs_before;
	guint32 longest_row;	/* as written */
	guint32 declared_row, row, declared;	/* lengths, or 0; the row as it is to be padded */
	enum order order;	/* if oledctl export wrote it */
	bool binary;
	bool labelled;		/* there are strings among its numbers, as before glyphs */
	char *fault;		/* or NULL */
};

/* What a C file tells about pictures. It is not compiled, only looked through. */
struct c_source {
	GPtrArray *arrays;	/* struct c_array */
	GPtrArray *pairs;	/* struct c_size_pair */
	GHashTable *constants;	/* by their names in small letters */
};

void c_source_read(struct c_source *source, const char *text);
const struct c_array *c_source_array(const struct c_source *source, const char *name,
				     const char *suffix);
int c_source_constant(const struct c_source *source, const char *name, const char *suffix);
void c_source_free(struct c_source *source);
struct c_size c_header_size(const guint8 *header);
void c_find_sizes(const char *start, const char *end, bool last_first, GArray *sizes);

#endif
