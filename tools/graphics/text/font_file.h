/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FONT_FILE_H
#define OLEDCTL_FONT_FILE_H

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H

FcPattern *font_file_query(const char *path, char **error);
FcPattern *font_file_from_bdf(const char *text, const char *name);
FT_Face font_file_open(FT_Library library, FcPattern *pattern);

#endif
