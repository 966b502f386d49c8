// SPDX-License-Identifier: GPL-2.0-only
/* Finding the arrays in C source, and what its macros and comments say of their sizes. */
#include <stdio.h>

#include "graphics/formats/c_source.h"
#include "graphics/formats/c_tokens.h"

#define MAX_ITEMS	8192	/* arrays, constants, or names in a table */
#define MAX_SIZES	16
#define MAX_QUOTED	40
#define SEARCHED_BYTES	4096	/* of a comment */
#define HIGH_BYTE_FIRST	0x10

/* The times sign is that of UTF-8, GBK or Latin-1. */
#define SIDE		"([1-9]\\d{0,4})"
#define TIMES		" ?(?:px)? ?(?:[x*]|\\xc3\\x97|\\xa1\\xc1|\\xd7) ?"
#define SIZE_PATTERN	"(?<!\\d)" SIDE "(?:" TIMES "|\\D{1,24}?height[ :=]+)" SIDE "(?!\\d)"

struct reading {
	struct c_source *source;
	struct c_tokens tokens;
	GArray *sizes;		/* of the comments since the last array, the latest first */
	enum order order;
	struct c_array *array;	/* whose body is being read, or was last */
	int last_line;		/* of that body, or G_MAXINT */
	GHashTable *pairs;	/* the latest, by their prefixes */
};

/* As in "32x32px", "(64 X 64 )", "128*64", the same with a times sign, or "width: 8, height: 8". */
void c_find_sizes(const char *text, size_t length, GArray *sizes)
{
	static GRegex *regex;
	GMatchInfo *match;

	if (!regex)
		regex = g_regex_new(SIZE_PATTERN, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
	g_regex_match_full(regex, text, MIN(length, SEARCHED_BYTES), 0, 0, &match, NULL);
	while (g_match_info_matches(match) && sizes->len < MAX_SIZES) {
		g_autofree char *width = g_match_info_fetch(match, 1);
		g_autofree char *height = g_match_info_fetch(match, 2);
		struct c_size size = { atoi(width), atoi(height) };

		g_array_append_val(sizes, size);
		g_match_info_next(match, NULL);
	}
	g_match_info_free(match);
}

/* Image2Lcd puts its header in a comment: flags, one bit a pixel, the width and the height. */
static void find_header_size(const char *comment, size_t length, GArray *sizes)
{
	g_autofree char *text = g_ascii_strup(comment, MIN(length, SEARCHED_BYTES));
	guint8 flags, width[2], height[2];
	struct c_size size;
	int end = 0, high;

	if (sscanf(text, "/* %4hhx, 0X01, %4hhx, %4hhx, %4hhx, %4hhx, */%n", &flags, width,
		   width + 1, height, height + 1, &end) != 5 || !end || sizes->len >= MAX_SIZES)
		return;
	high = !(flags & HIGH_BYTE_FIRST);
	size.width = width[high] << 8 | width[!high];
	size.height = height[high] << 8 | height[!high];
	g_array_append_val(sizes, size);
}

/* Editors and formatters break and indent a comment in their own ways. */
static char *letters_of(const char *text, size_t length)
{
	GString *letters = g_string_new(NULL);

	for (size_t i = 0; i < MIN(length, SEARCHED_BYTES); i++)
		if (g_ascii_isalnum(text[i]))
			g_string_append_c(letters, text[i]);
	return g_string_free(letters, FALSE);
}

static enum order exported_order(const char *comment, size_t length)
{
	g_autofree char *letters = letters_of(comment, length);

	for (int order = 0; order < ORDER_COUNT; order++) {
		const char *description = order_description(order);
		g_autofree char *wanted = letters_of(description, strlen(description));

		if (strstr(letters, wanted))
			return order;
	}
	return ORDER_UNKNOWN;
}

static void take_comment(struct reading *reading)
{
	const struct c_tokens *tokens = &reading->tokens;
	g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(struct c_size));

	if (memmem(tokens->start, tokens->length, EXPORT_MARK, strlen(EXPORT_MARK)))
		reading->order = exported_order(tokens->start, tokens->length);
	if (tokens->line <= reading->last_line) {
		find_header_size(tokens->start, tokens->length, reading->array->sizes);
		return c_find_sizes(tokens->start, tokens->length, reading->array->sizes);
	}
	c_find_sizes(tokens->start, tokens->length, sizes);
	g_array_prepend_vals(reading->sizes, sizes->data, sizes->len);
	g_array_set_size(reading->sizes, MIN(reading->sizes->len, MAX_SIZES));
}

static void add_to_pair(struct reading *reading, const char *prefix, bool is_width, int value,
			bool small_letters)
{
	struct c_size_pair *pair = g_hash_table_lookup(reading->pairs, prefix);

	if (!pair || (is_width ? pair->size.width : pair->size.height)) {
		pair = g_new0(struct c_size_pair, 1);
		pair->prefix = g_strdup(prefix);
		g_ptr_array_add(reading->source->pairs, pair);
		g_hash_table_replace(reading->pairs, pair->prefix, pair);
	}
	*(is_width ? &pair->size.width : &pair->size.height) = value;
	pair->as_in_xbm |= small_letters;
}

static void add_constant(struct reading *reading, const char *name, size_t length, guint32 number)
{
	static const char *const endings[] = { "width", "height", "_w", "_h" };
	g_autofree char *small = g_ascii_strdown(name, length);
	int value = MIN(number, G_MAXINT);

	if (MAX(g_hash_table_size(reading->source->constants), reading->source->pairs->len) >=
	    MAX_ITEMS)
		return;
	g_hash_table_insert(reading->source->constants, g_strdup(small), GINT_TO_POINTER(value));
	for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
		size_t end = length - strlen(endings[i]);

		if (!g_str_has_suffix(small, endings[i]))
			continue;
		small[end - (end && small[end - 1] == '_')] = '\0';
		add_to_pair(reading, small, i % 2 == 0, value,
			    reading->tokens.kind == C_DEFINE && !i && name[end] == 'w');
		return;
	}
}

/* Return the next token that is neither a comment nor a macro. */
static enum c_token next(struct reading *reading)
{
	struct c_tokens *tokens = &reading->tokens;

	while (c_tokens_next(tokens) == C_COMMENT || tokens->kind == C_DEFINE) {
		if (tokens->kind == C_COMMENT)
			take_comment(reading);
		else
			add_constant(reading, tokens->start, tokens->length, tokens->number);
	}
	return tokens->kind;
}

static void take_value(struct c_array *array, const struct c_tokens *tokens, bool negative)
{
	/* A signed char may be written as such. */
	guint32 number = negative && tokens->number <= 0x80 ? -tokens->number & 0xff :
							      tokens->number;

	if (tokens->kind == C_NUMBER) {
		g_array_append_val(array->numbers, number);
		array->binary |= tokens->binary;
		return;
	}
	if (tokens->kind == C_WORD && array->words->len < MAX_ITEMS)
		g_ptr_array_add(array->words, g_strndup(tokens->start, tokens->length));
	if (!array->fault) {
		g_autofree char *word = g_strndup(tokens->start, MIN(tokens->length, MAX_QUOTED));
		g_autofree char *plain = g_strescape(word, "\"");

		array->fault = g_strdup_printf("line %d: '%s' is no number", tokens->line, plain);
	}
}

/* Read from the current token on. Numbers with no declaration reach to the end of the file. */
static void read_array(struct reading *reading, const char *name, const char *declaration)
{
	const struct c_tokens *tokens = &reading->tokens;
	struct c_array *array = g_new(struct c_array, 1);
	bool negative = false;
	int depth = 0;

	*array = (struct c_array){
		g_strdup(name), g_strdup(declaration), g_array_new(FALSE, FALSE, sizeof(guint32)),
		g_ptr_array_new_with_free_func(g_free),
		g_array_new(FALSE, FALSE, sizeof(struct c_size)),
		reading->source->pairs->len, .order = reading->order, .closed = !*name,
	};
	g_ptr_array_add(reading->source->arrays, array);
	reading->array = array;
	reading->last_line = G_MAXINT;
	for (; tokens->kind != C_END; next(reading)) {
		char sign = *tokens->start;

		depth += (sign == '{') - (sign == '}');
		array->nested |= depth > !!*name;
		if (*name && (!depth || sign == ';')) {
			array->closed = !depth;
			break;
		}
		if (sign == '"')
			array->labelled = true;
		else if (!strchr(*name ? "{},-&" : "{},-[];", sign))
			take_value(array, tokens, negative);
		negative = sign == '-';
	}
	reading->last_line = tokens->line;
	g_array_append_vals(array->sizes, reading->sizes->data, reading->sizes->len);
	g_array_set_size(reading->sizes, 0);
}

/* Whatever stands around it, an array's name is the word before its first bracket. */
static void read_declarations(struct reading *reading)
{
	const struct c_tokens *tokens = &reading->tokens;
	g_autoptr(GString) words = g_string_new(NULL);
	g_autofree char *name = NULL;
	size_t last_word = 0;
	guint32 number = 0, declared = 0;
	char before = 0, before_that = 0;

	for (; tokens->kind != C_END && reading->source->arrays->len < MAX_ITEMS; next(reading)) {
		char sign = *tokens->start;

		if (tokens->kind == C_WORD) {
			g_string_append_c(words, ' ');
			last_word = words->len;
			g_string_append_len(words, tokens->start, tokens->length);
		} else if (tokens->kind == C_NUMBER && before == '=' && words->len && !name) {
			add_constant(reading, words->str + last_word, words->len - last_word,
				     tokens->number);
		} else if (sign == '[' && words->len && !name) {
			name = g_strdup(words->str + last_word);
		} else if (sign == '{' && name && before != ')') {
			read_array(reading, name, words->str);
			reading->array->declared = declared;
		}
		if (sign == '[' || sign == ']')
			declared = sign == ']' && before_that == '[' ? number : 0;
		number = tokens->kind == C_NUMBER ? tokens->number : 0;
		if (strchr(";{}", sign)) {
			g_clear_pointer(&name, g_free);
			g_string_truncate(words, 0);
		}
		before_that = before;
		before = sign;
	}
}

static void free_array(void *data)
{
	struct c_array *array = data;

	g_free(array->name);
	g_free(array->declaration);
	g_array_unref(array->numbers);
	g_ptr_array_unref(array->words);
	g_array_unref(array->sizes);
	g_free(array->fault);
	g_free(array);
}

static void free_pair(void *pair)
{
	g_free(((struct c_size_pair *)pair)->prefix);
	g_free(pair);
}

void c_source_read(struct c_source *source, const char *text)
{
	g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(struct c_size));
	g_autoptr(GHashTable) pairs = g_hash_table_new(g_str_hash, g_str_equal);
	struct reading reading = { source, { text, 1 }, sizes, ORDER_UNKNOWN, .pairs = pairs };

	*source = (struct c_source){
		g_ptr_array_new_with_free_func(free_array),
		g_ptr_array_new_with_free_func(free_pair),
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
	};
	if (next(&reading) == C_NUMBER || *reading.tokens.start == '{' ||
	    *reading.tokens.start == '[')
		read_array(&reading, "", "");
	else
		read_declarations(&reading);
}

/* Return the first array whose name has these two parts, or NULL. */
const struct c_array *c_source_array(const struct c_source *source, const char *name,
				     const char *suffix)
{
	g_autofree char *whole = g_strconcat(name, suffix, NULL);

	for (unsigned int i = 0; i < source->arrays->len; i++) {
		const struct c_array *array = source->arrays->pdata[i];

		if (!strcmp(array->name, whole))
			return array;
	}
	return NULL;
}

/* Return 0 if there is none. */
int c_source_constant(const struct c_source *source, const char *name, const char *suffix)
{
	g_autofree char *whole = g_strconcat(name, suffix, NULL);
	g_autofree char *small = g_ascii_strdown(whole, -1);

	return GPOINTER_TO_INT(g_hash_table_lookup(source->constants, small));
}

void c_source_free(struct c_source *source)
{
	g_ptr_array_unref(source->arrays);
	g_ptr_array_unref(source->pairs);
	g_hash_table_unref(source->constants);
}
