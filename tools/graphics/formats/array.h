/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ARRAY_H
#define OLEDCTL_ARRAY_H

#include "graphics/formats/c_source.h"
#include "graphics/formats/decoder.h"

/* The bytes of an array, and the size of the pictures in them. */
struct measured {
	const struct c_array *array;
	GByteArray *bytes;
	struct c_size size;
	unsigned int orders;	/* a bit for each in which the bytes are whole pictures */
	bool as_in_xbm;		/* macros in small letters gave the size */
	bool glyphs;		/* the pictures are not frames, but go side by side */

	/* Set by array_choose_order(). */
	enum order order;
	bool set_is_black;
};

char *array_measure(struct measured *measured, const struct decoder *decoder,
		    const struct c_source *source, const struct c_array *array);
GByteArray *array_bytes(const struct c_array *array, char **fault);
bool array_is_xbm(const struct measured *found);
void array_choose_order(struct measured *found, struct decoder *decoder, const char *text);

#endif
