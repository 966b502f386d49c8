/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FONT_H
#define OLEDCTL_FONT_H

#include <ft2build.h>
#include FT_FREETYPE_H
#include <glib.h>
#include <stdbool.h>

#include "graphics/text/sizes.h"

/* A typeface at one size, and the faces that stand in for the characters it lacks. */
struct font;

/* What a user of the faces keeps with a font, to be freed before they are. */
struct font_cache {
	void *data;
	GDestroyNotify free;
};

struct font *font_open(const char *name, int size);
struct font *font_try_open(const char *name, int size, char **error);
int font_nearest_size(const char *name, int usual);
void font_keep_quiet(struct font *font);
void font_close(struct font *font);
struct font_cache *font_cache(struct font *font);
int font_size(const struct font *font);
bool font_is_large(const struct font *font);
int font_height(const struct font *font);
int font_baseline(const struct font *font, FT_Face face);
bool font_has(struct font *font, gunichar character);
bool font_has_icon(const struct font *font, gunichar code);
FT_Face font_face(struct font *font, gunichar character);
FT_Face font_word_face(struct font *font, const gunichar *word, size_t length,
		       GUnicodeScript script);
void font_warn_if_blurred(struct font *font, const char *text);

#endif
