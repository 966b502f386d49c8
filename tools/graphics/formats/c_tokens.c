// SPDX-License-Identifier: GPL-2.0-only
/*
 * The words, numbers and comments of C source in any encoding. No byte of a
 * character in UTF-8, GBK, Big5 or Shift JIS is a star, a slash or a line end.
 */
#include "graphics/formats/c_tokens.h"

#define BLANKS		" \t"
#define END_OF_DOS_FILE	0x1a
#define MAX_DEPTH	63

static size_t word_length(const char *at)
{
	size_t length = 0;

	while (g_ascii_isalnum(at[length]) || at[length] == '_')
		length++;
	return length;
}

static bool is_word(const char *at, const char *word)
{
	return g_str_has_prefix(at, word) && word_length(at) == strlen(word);
}

/* Arduino names each byte as in B00101000. */
static bool read_number(struct c_tokens *tokens, const char *at, size_t length)
{
	size_t prefix = *at == 'B' ? 1 : g_ascii_strncasecmp(at, "0b", 2) ? 0 : 2;
	guint64 number;
	char *end;

	if (length <= prefix || !g_ascii_isdigit(at[prefix]))
		return false;
	number = g_ascii_strtoull(at + prefix, &end, prefix ? 2 : 0);
	tokens->number = number;
	tokens->binary = prefix;
	return number <= G_MAXUINT32 && end + strspn(end, "uUlL") == at + length;
}

/* Only "#if 0" and "#if 1" are decided. Of any other condition, all branches are read. */
static void follow_condition(struct c_tokens *tokens, const char *word, const char *condition)
{
	bool opens = g_str_has_prefix(word, "if");
	guint64 bit;

	tokens->depth += opens;
	bit = 1ULL << MIN(tokens->depth, MAX_DEPTH);
	if (opens) {
		tokens->taken = (tokens->taken & ~bit) | (is_word(condition, "1") ? bit : 0);
		if (!tokens->dead_depth && is_word(condition, "0"))
			tokens->dead_depth = tokens->depth;
	} else if (is_word(word, "endif") && tokens->depth) {
		if (tokens->dead_depth == tokens->depth--)
			tokens->dead_depth = 0;
	} else if (is_word(word, "else") || is_word(word, "elif")) {
		if (tokens->taken & bit)
			tokens->dead_depth = tokens->dead_depth ?: tokens->depth;
		else if (tokens->dead_depth == tokens->depth)
			tokens->dead_depth = 0;
	}
}

/* Pass over spaces, no-break ones included, and the other characters given. */
static const char *skip_blanks(const char *at, const char *others)
{
	while (*at & 0x80 || (*at && (strchr(BLANKS, *at) || strchr(others, *at))))
		at++;
	return at;
}

/* Return true if it defines a number. */
static bool read_directive(struct c_tokens *tokens)
{
	const char *word = skip_blanks(tokens->at, "");
	const char *name = skip_blanks(word + word_length(word), "");
	const char *value = skip_blanks(name + word_length(name), "(");

	follow_condition(tokens, word, name);
	tokens->in_directive = true;
	tokens->start = name;
	tokens->length = word_length(name);
	return is_word(word, "define") && read_number(tokens, value, word_length(value));
}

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
		return word_length(at) ?: 1;
	while (at[length] && at[length] != *at && !strchr("\r\n", at[length]))
		length += at[length] == '\\' && at[length + 1] ? 2 : 1;
	return length + (at[length] == *at);
}

static enum c_token classify(struct c_tokens *tokens)
{
	const char *start = tokens->start;

	if (*start == '/' && tokens->length > 1)
		return C_COMMENT;
	if (read_number(tokens, start, tokens->length))
		return C_NUMBER;
	return g_ascii_isalpha(*start) || *start == '_' ? C_WORD : C_OTHER;
}

enum c_token c_tokens_next(struct c_tokens *tokens)
{
	while (*tokens->at) {
		const char *start = tokens->at;

		tokens->start = start;
		tokens->length = token_length(start);
		for (; tokens->at < start + tokens->length; tokens->at++)
			tokens->line += *tokens->at == '\n';
		if (*start == '\n' || *start == '\r')
			tokens->in_directive = false;
		if (g_ascii_isspace(*start) || *start & 0x80 || *start == END_OF_DOS_FILE ||
		    *start == '\\')
			continue;
		if (*start == '#' && !tokens->in_directive && read_directive(tokens))
			tokens->kind = C_DEFINE;
		else
			tokens->kind = classify(tokens);
		if (!tokens->dead_depth && (!tokens->in_directive || tokens->kind == C_DEFINE ||
					    tokens->kind == C_COMMENT))
			return tokens->kind;
	}
	tokens->start = tokens->at;
	tokens->length = 0;
	tokens->kind = C_END;
	return C_END;
}
