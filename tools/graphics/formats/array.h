/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ARRAY_H
#define OLEDCTL_ARRAY_H

#include "graphics/formats/c_source.h"
#include "graphics/formats/decoder.h"

/* An array that is taken for pictures. */
struct pixel_array {
	struct decoder *decoder;
	const struct c_source *source;
	const struct c_array *array;
	const struct c_array *index;	/* of what "export glyphs" wrote, or NULL */
	GByteArray *bytes;
	GArray *packings;	/* struct packing: each way of reading it that the file allows */
	bool as_in_xbm;		/* macros in small letters gave the size */
	bool glyphs;		/* the pictures are not frames, but go side by side */
	char *fault;		/* or NULL */
};

/* One of its pictures or glyphs. */
struct cell {
	struct packing packing;
	size_t offset;
};

/* An entry of an index begins with a code point, an offset and a width. */
enum { INDEX_OFFSET = 1, INDEX_WIDTH, INDEX_FIELDS };

static inline size_t array_count(const struct pixel_array *pixels, struct packing packing)
{
	return pixels->index ? pixels->index->numbers->len / pixels->index->longest_row :
			       pixels->bytes->len / packing_size(packing);
}

static inline struct cell array_cell(const struct pixel_array *pixels, struct packing packing,
				     size_t i)
{
	const guint32 *entry;

	if (!pixels->index)
		return (struct cell){ packing, i * packing_size(packing) };
	entry = &g_array_index(pixels->index->numbers, guint32, i * pixels->index->longest_row);
	packing.width = MIN(entry[INDEX_WIDTH], BITMAP_MAX_SIDE);
	return (struct cell){ packing, entry[INDEX_OFFSET] };
}

/* These return NULL, or what is wrong. The caller frees what array_measure() has set. */
char *array_measure(struct pixel_array *pixels);
char *array_choose(const struct pixel_array *pixels, struct packing *chosen);

#endif
