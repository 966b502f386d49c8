/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_C_SOURCE_H
#define OLEDCTL_C_SOURCE_H

#include "graphics/picture/packing.h"

struct c_size {
	int width, height;
};

/* Two macros or constants such as LOGO_WIDTH and LOGO_HEIGHT. */
struct c_size_pair {
	struct c_size size;
	char *prefix;		/* in small letters, without the last underscore */
	bool as_in_xbm;		/* they were written in small letters */
};

struct c_array {
	char *name;		/* empty for a list of numbers with no declaration */
	char *declaration;	/* its words */
	GArray *numbers;	/* guint32 */
	GPtrArray *words;	/* in a table of other arrays, their names */
	GArray *sizes;		/* struct c_size: those in its comments, the nearest first */
	unsigned int pairs_before;
	unsigned int declared;	/* its length, if that is a plain number, or 0 */
	enum order order;	/* if oledctl export wrote it */
	bool binary, nested, closed;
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
void c_find_sizes(const char *text, size_t length, GArray *sizes);

#endif
