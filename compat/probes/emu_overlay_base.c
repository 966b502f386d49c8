// SPDX-License-Identifier: GPL-2.0-only

#include <linux/of.h>

static void *declared = of_overlay_fdt_apply;

#ifndef CONTROL
static inline int probe(void *blob, int *id)
{
	return of_overlay_fdt_apply(blob, 0, id, NULL);
}
#endif
