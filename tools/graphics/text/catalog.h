/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CATALOG_H
#define OLEDCTL_CATALOG_H

#include <fontconfig/fontconfig.h>
#include <glib.h>
#include <stdbool.h>

/* The face of all sizes above FONT_LARGEST_SMALL. */
#define LARGE_FAMILY	"DejaVu Sans Mono"

GPtrArray *catalog_faces(const char *name, int size, unsigned int *named, char **error);
int catalog_nearest_size(const char *name, int size);
bool catalog_has_family(FcPattern *face, const char *wanted);

#endif
