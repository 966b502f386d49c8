// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parting C source in any encoding into its code and its comments. No byte of a
 * character in UTF-8, GBK, Big5 or Shift JIS is a star, a slash or a line end.
 */
#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

#include "graphics/formats/c_comments.h"

#define MAX_DEPTH 63

struct conditions {
	int depth;
	int dead_depth;		/* of the "#if 0" that is being passed over, or 0 */
	guint64 taken;		/* a bit for each depth that is an "#if 1" */
};

/* Only "#if 0" and "#if 1" are decided. Of any other condition, all branches are read. */
static void follow_condition(struct conditions *state, const char *word, const char *condition)
{
	bool opens = g_str_has_prefix(word, "if");
	guint64 bit;

	state->depth += opens;
	bit = 1ULL << MIN(state->depth, MAX_DEPTH);
	if (opens) {
		state->taken = (state->taken & ~bit) | (strcmp(condition, "1") ? 0 : bit);
		if (!state->dead_depth && !strcmp(condition, "0"))
			state->dead_depth = state->depth;
	} else if (!strcmp(word, "endif") && state->depth) {
		if (state->dead_depth == state->depth--)
			state->dead_depth = 0;
	} else if (!strcmp(word, "else") || !strcmp(word, "elif")) {
		if (state->taken & bit)
			state->dead_depth = state->dead_depth ?: state->depth;
		else if (state->dead_depth == state->depth)
			state->dead_depth = 0;
	}
}

/* Return the length of the comment or the literal that begins there, or else 1. */
static size_t token_length(const char *at)
{
	size_t length = 1;

	if (at[0] == '/' && at[1] == '/')
		return strcspn(at, "\r\n");
	if (at[0] == '/' && at[1] == '*') {
		for (length = 2; at[length] && (at[length] != '*' || at[length + 1] != '/');)
			length++;
		return length + (at[length] ? 2 : 0);
	}
	if (*at != '"' && *at != '\'')
		return 1;
	while (at[length] && at[length] != *at && !strchr("\r\n", at[length]))
		length += at[length] == '\\' && at[length + 1] ? 2 : 1;
	return length + (at[length] == *at);
}

/*
 * Both are as long as the text, with spaces for the rest. The code is ASCII, and has only the
 * first quote of a literal and the # of a directive, unless that is a macro without brackets.
 */
void c_split_comments(const char *text, char **code, char **comments)
{
	struct conditions state = {};
	size_t length;

	*code = g_strnfill(strlen(text), ' ');
	*comments = g_strdup(*code);
	for (size_t at = 0; text[at]; at += length) {
		length = token_length(text + at);
		if (text[at] == '/' && length > 1)
			memcpy(*comments + at, text + at, length);
		else if (text[at] == '\r' || text[at] == '\n')
			(*code)[at] = '\n';
		else if (g_ascii_isgraph(text[at]) && text[at] != '\\')
			(*code)[at] = text[at];
	}
	for (char *line = *code; *line; line += length + !!line[length]) {
		char start[64] = "", word[8] = "", condition[3] = "";
		size_t indent = strspn(line, " ");

		length = strcspn(line, "\n");
		if (line[indent] == '#') {
			memcpy(start, line + indent, MIN(length - indent, sizeof(start) - 1));
			if (sscanf(start, "# %7[a-z] %2[0-9A-Za-z]", word, condition) > 0)
				follow_condition(&state, word, condition);
		}
		if (state.dead_depth) {
			memset(line, ' ', length);
			memset(*comments + (line - *code), ' ', length);
		} else if (*start && (strcmp(word, "define") || strcspn(line, "{}[]\n") < length)) {
			memset(line + indent + 1, ' ', length - indent - 1);
		}
	}
}
