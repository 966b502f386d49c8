// SPDX-License-Identifier: GPL-2.0-only
/* Where a line may be broken: for each character, whether a row may end with it. */
#include "graphics/text/breaks.h"

#ifdef HAVE_UNIBREAK
#include <linebreak.h>

bool *breaks_find(const gunichar *text, size_t length)
{
	g_autofree gunichar *safe = g_memdup2(text, length * sizeof(*safe));
	g_autofree char *kinds = g_malloc(length);
	bool *breaks = g_new(bool, length);

	/* libunibreak 1.1 aborts on the letters of flags, and takes U+FFFF for the end. */
	for (size_t i = 0; i < length; i++)
		if (safe[i] == 0xffff ||
		    g_unichar_break_type(safe[i]) == G_UNICODE_BREAK_REGIONAL_INDICATOR)
			safe[i] = 'A';
	init_linebreak();
	set_linebreaks_utf32(safe, length, NULL, kinds);
	for (size_t i = 0; i < length; i++)
		breaks[i] = kinds[i] == LINEBREAK_ALLOWBREAK;
	return breaks;
}
#else
/* After a space or a hyphen, and between East Asian characters, but not off their punctuation. */
static bool may_break(gunichar before, gunichar after)
{
	GUnicodeBreakType type = g_unichar_break_type(before);

	if (after == ' ' || type == G_UNICODE_BREAK_OPEN_PUNCTUATION)
		return false;
	if (before == ' ' || type == G_UNICODE_BREAK_AFTER ||
	    (before == '-' && g_unichar_isalpha(after)))
		return true;
	return (g_unichar_iswide(before) || g_unichar_iswide(after)) &&
	       (!g_unichar_ispunct(after) ||
		g_unichar_break_type(after) == G_UNICODE_BREAK_OPEN_PUNCTUATION);
}

bool *breaks_find(const gunichar *text, size_t length)
{
	bool *breaks = g_new0(bool, length);

	for (size_t i = 0; i + 1 < length; i++)
		breaks[i] = may_break(text[i], text[i + 1]);
	return breaks;
}
#endif
