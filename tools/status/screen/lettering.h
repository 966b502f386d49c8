/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_LETTERING_H
#define OLEDCTL_LETTERING_H

#include "graphics/text/layout.h"

int lettering_size(const char *text, int size);
int lettering_width(const char *text, int size);
void lettering_put(struct bitmap *screen, const char *text, int size, struct rect box,
		   enum align align);
const struct bitmap *lettering_bold(const char *text, int size);

#endif
