/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MAGICK_H
#define OLEDCTL_MAGICK_H

#include <magick/api.h>

#include "picture/bitmap.h"

Image *magick_decode(const char *name, const GByteArray *file, int width, int height);
Image *magick_check(Image *result, const ExceptionInfo *exception);
void magick_save_png(const struct bitmap *bitmap, const char *path);

#endif
