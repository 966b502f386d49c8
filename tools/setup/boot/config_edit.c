// SPDX-License-Identifier: GPL-2.0-only
/* Adding lines to a text in the form of config.txt, and taking them out without a trace. */
#include "setup/boot/config_edit.h"

#define MULTILINE_RAW	(G_REGEX_RAW | G_REGEX_MULTILINE | G_REGEX_NEWLINE_ANYCRLF)

const char *config_line_end(const GString *text)
{
	return strstr(text->str, "\r\n") ? "\r\n" : "\n";
}

/*
 * Each addition starts with a line end, so that it can be cut out again whether or not the
 * file ended with one. [all] ends any filter. comment may be NULL.
 */
void config_add(GString *text, const char *eol, const char *comment, const char *line)
{
	if (comment)
		g_string_append_printf(text, "%s%s", eol, comment);
	g_string_append_printf(text, "%s[all]%s%s%s", eol, eol, line, eol);
}

static bool find_text(const GString *text, const char *pattern, int *start, int *end)
{
	g_autoptr(GRegex) regex = g_regex_new(pattern, MULTILINE_RAW, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;

	return g_regex_match(regex, text->str, 0, &match) &&
	       g_match_info_fetch_pos(match, 0, start, end);
}

/* Whether settings come before the next [all], and so rely on an earlier one. */
static bool relies_on_all(const char *rest)
{
	return !g_regex_match_simple("\\A(\\s|#.*)*+(\\[all\\]|\\z)", rest, MULTILINE_RAW, 0);
}

/* Whether a filter other than [all] may be in force at the end of the text. */
static bool ends_filtered(const char *text, int length)
{
	g_autofree char *before = g_strndup(text, length);

	return g_regex_match_simple("^\\s*(\\[(?!all\\])|include\\s)(?![\\s\\S]*^\\s*\\[all\\])",
				    before, MULTILINE_RAW, 0);
}

/* Cut out what config_add() added, if it is still as it was, with one kind of line end. */
bool config_cut_addition(GString *text, const char *comment, const char *line)
{
	g_autofree char *above = comment ? g_strdup_printf("\\Q%s\\E\\1", comment) : NULL;
	g_autofree char *pattern = g_strdup_printf("(\\r?\\n)%s\\[all\\]\\1\\Q%s\\E(\\1|\\z)",
						   above ?: "", line);
	const char *eol = config_line_end(text);
	int start, end;

	if (!find_text(text, pattern, &start, &end))
		return false;
	g_string_erase(text, start, end - start);
	if (relies_on_all(text->str + start) && ends_filtered(text->str, start)) {
		g_string_insert(text, start, eol);
		g_string_insert(text, start, "[all]");
	}
	if (start && !strchr("\r\n", text->str[start - 1]) && !strchr("\r\n", text->str[start]))
		g_string_insert(text, start, eol);
	return true;
}

/* rest is a pattern for what follows the name. */
static bool find_overlay(const GString *text, const char *name, const char *rest, int *start,
			 int *end)
{
	g_autofree char *pattern = g_strdup_printf("^\\h*dtoverlay\\h*=\\h*%s%s", name, rest);

	return find_text(text, pattern, start, end);
}

bool config_has_overlay(const GString *text, const char *name)
{
	int start, end;

	return find_overlay(text, name, "(?![\\w.-])", &start, &end);
}

/* Cut out our line that loads an overlay, wherever the owner has moved it, unless it is edited. */
bool config_cut_overlay(GString *text, const char *name)
{
	g_autofree char *line = g_strconcat("dtoverlay=", name, NULL);
	int start, end;

	if (config_cut_addition(text, NULL, line))
		return true;
	if (!find_overlay(text, name, "\\h*$\\R?", &start, &end))
		return false;
	g_string_erase(text, start, end - start);
	return true;
}
