// SPDX-License-Identifier: GPL-2.0-only
/* Only colour fonts join several characters into one emoji, so each gets a single stand-in. */
#include <glib.h>
#include <stdbool.h>

#include "graphics/text/emoji.h"

#define JOINER		0x200d
#define FLAG		0x2691
#define KEYCAP		0x20e3
#define EMOJI_STYLE	0xfe0f

static bool is_flag_letter(gunichar character)
{
	return character >= 0x1f1e6 && character <= 0x1f1ff;
}

static bool is_pictograph(gunichar character)
{
	return (character >= 0x2190 && character <= 0x2bff) ||
	       (character >= 0x1f000 && character <= 0x1faff);
}

/* A skin tone, or a tag such as spell the name of Scotland after a black flag. */
static bool is_modifier(gunichar character)
{
	return (character >= 0x1f3fb && character <= 0x1f3ff) || character == EMOJI_STYLE ||
	       (character >= 0xe0020 && character <= 0xe007f);
}

/* Return the end of all that is joined to a pictograph. */
static const char *skip_joined(const char *text)
{
	for (;; text = g_utf8_next_char(text)) {
		gunichar character = g_utf8_get_char(text);

		if (character == JOINER && is_pictograph(g_utf8_get_char(g_utf8_next_char(text))))
			text = g_utf8_next_char(text);
		else if (!is_modifier(character))
			return text;
	}
}

/* A country's flag becomes a plain flag, and any other sequence its first character. */
char *emoji_simplify(const char *text)
{
	GString *simple = g_string_new(NULL);

	while (*text) {
		gunichar character = g_utf8_get_char(text);

		text = g_utf8_next_char(text);
		if (is_flag_letter(character)) {
			if (is_flag_letter(g_utf8_get_char(text)))
				text = g_utf8_next_char(text);
			character = FLAG;
		}
		if (is_pictograph(character))
			text = skip_joined(text);
		if (character != KEYCAP)
			g_string_append_unichar(simple, character);
	}
	return g_string_free(simple, FALSE);
}
