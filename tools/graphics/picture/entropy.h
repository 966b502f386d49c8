/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ENTROPY_H
#define OLEDCTL_ENTROPY_H

#include "graphics/picture/packing.h"

#define ENTROPY_SQUARES 512

/* What has been seen of some pictures. Begin with zeros. */
struct entropy {
	int squares[ENTROPY_SQUARES];	/* how often each pattern of 3x3 pixels came */
	size_t stray_bits;
	guint64 hash;			/* the same for the same pixels */
};

void entropy_add(struct entropy *entropy, struct packing packing, const guint8 *bytes);
double entropy_total(const struct entropy *entropy);

#endif
