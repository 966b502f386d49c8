/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_STATUS_TEXT_H
#define OLEDCTL_STATUS_TEXT_H

#include "graphics/text/layout.h"

int text_legible_size(const char *text, int size);
int text_width(const char *text, int size);
void text_put(struct bitmap *screen, const char *text, int size, struct rect box, enum align align);
char **text_wrap(const char *text, int size, int width);
const struct bitmap *text_bold(const char *text, int size);

#endif
