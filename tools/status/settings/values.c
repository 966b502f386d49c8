// SPDX-License-Identifier: GPL-2.0-only
/* What follows a setting's colon, as people type it or paste it. The caller frees each result. */
#include "lib/statement.h"
#include "status/settings/values.h"

#define NO_BREAK_SPACE "\xc2\xa0"

/* Blanks of every kind go from both ends. */
char *value_trimmed(const char *text)
{
	const char *end = text + strlen(text);

	while (g_unichar_isspace(g_utf8_get_char(text)))
		text = g_utf8_next_char(text);
	while (end > text && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
		end = g_utf8_prev_char(end);
	return g_strndup(text, end - text);
}

/* Return what is within quotes that nothing but a comment follows, or NULL. */
static char *unquoted(const char *text)
{
	static const char *const pairs[][2] = {
		{ "\"", "\"" }, { "'", "'" }, { "“", "”" }, { "‘", "’" }, { "„", "“" },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
		const char *start, *end, *rest;

		if (!g_str_has_prefix(text, pairs[i][0]))
			continue;
		start = text + strlen(pairs[i][0]);
		end = strstr(start, pairs[i][1]);
		rest = end ? end + strlen(pairs[i][1]) : NULL;
		if (rest && strchr("#", rest[strspn(rest, " \t")]))
			return g_strndup(start, end - start);
	}
	return NULL;
}

/* A # begins a comment where a blank is before it, as in a shell. */
char *value_as_word(const char *trimmed)
{
	g_autofree char *text = statement_plain_spaces(trimmed);
	char *inner = unquoted(text), *at = text;

	if (inner)
		return inner;
	while (*at && !(*at == '#' && (at == text || g_ascii_isspace(at[-1]))))
		at++;
	*at = '\0';
	return value_trimmed(text);
}

char *value_as_format(const char *trimmed)
{
	g_autofree char *text = statement_plain_spaces(trimmed);

	return unquoted(text) ?: g_steal_pointer(&text);
}

/* A no-break space parts words, unless it is quoted and so is data. */
char *value_as_command(const char *trimmed)
{
	GString *command = g_string_new(NULL);
	char quote = 0;

	for (const char *at = trimmed; *at; at++) {
		if (!quote && g_str_has_prefix(at, NO_BREAK_SPACE)) {
			g_string_append_c(command, ' ');
			at++;
			continue;
		}
		if (*at == '\\' && quote != '\'' && at[1])
			g_string_append_c(command, *at++);
		else if (quote ? *at == quote : *at == '"' || *at == '\'')
			quote ^= *at;
		g_string_append_c(command, *at);
	}
	return g_string_free(command, FALSE);
}
