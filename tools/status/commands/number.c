// SPDX-License-Identifier: GPL-2.0-only
/* Numbers as commands print them, in any country's way. */
#include <glib.h>
#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <stdbool.h>

#include "status/commands/number.h"

#define DIGITS "0123456789"

static bool locale_has_decimal_comma(void)
{
	locale_t locale = newlocale(LC_NUMERIC_MASK, "", (locale_t)0);
	bool has = locale && *nl_langinfo_l(RADIXCHAR, locale) == ',';

	if (locale)
		freelocale(locale);
	return has;
}

static bool matches(const char *pattern, const char *text)
{
	return g_regex_match_simple(pattern, text, G_REGEX_RAW | G_REGEX_ANCHORED, 0);
}

/* Only "1,750" could be either. It is read as the commands' own locale would have written it. */
static bool commas_part_thousands(const char *figure)
{
	return matches("[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?\\.?,?$", figure) &&
	       !(matches("\\d+,\\d+\\.?,?$", figure) && locale_has_decimal_comma());
}

/* Return the number that the text begins with, or NAN. In "45,50,55" that is 45. */
double number_at(const char *text)
{
	const char *start = text + strspn(text, " +-");
	g_autofree char *figure = g_strndup(start, strspn(start, DIGITS ".,"));
	g_autoptr(GString) plain = g_string_new(text);
	double number;
	char *end;

	if (strchr(figure, ',') && commas_part_thousands(figure)) {
		g_string_truncate(plain, start - text + strlen(figure));
		g_string_replace(plain, ",", "", 0);
	} else if (strchr(figure, ',') && matches("\\d+(\\.\\d{3})*,\\d+\\.?,?$", figure)) {
		g_string_replace(plain, ".", "", 0);
		g_string_replace(plain, ",", ".", 1);
	}
	number = g_ascii_strtod(plain->str, &end);
	return end == plain->str ? NAN : number;
}

/* Return the first that is no part of a name such as sda1, or NAN. */
double first_number(const char *line)
{
	for (const char *at = line; *at; at++) {
		const char *digit = at + (*at == '-');

		digit += *digit == '.';
		if (g_ascii_isdigit(*digit) && (at == line || !g_ascii_isalnum(at[-1])))
			return number_at(at);
	}
	return NAN;
}
