/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PACKING_H
#define OLEDCTL_PACKING_H

#include <stdbool.h>

#include "lib/bitmap.h"

enum order {
	ORDER_UNKNOWN = -1,
	ORDER_PAGES,
	ORDER_GFX,
	ORDER_XBM,
	ORDER_COLUMNS,
	ORDER_PAGES_MSB,
	ORDER_COLUMNS_LSB,
	ORDER_COUNT,
};

#define ORDER_CHOICES	"pages|gfx|xbm|columns|pages-msb|columns-lsb"
/* In the comment of an exported array, the description of its order follows this. */
#define EXPORT_MARK	"Made by oledctl export."

/* How a picture of one bit a pixel lies in bytes. */
struct packing {
	enum order order;
	int width, height;
};

const char *order_name(enum order order);
const char *order_description(enum order order);
bool order_is_upright(enum order order);
size_t packing_size(struct packing packing);
bool packing_get(struct packing packing, const guint8 *bytes, int x, int y);
guint8 *packing_pack(enum order order, const struct bitmap *bitmap);

#endif
