// SPDX-License-Identifier: GPL-2.0-only
/* Finding the arrays in C source, and what its macros and comments say of their sizes. */
#include <stdio.h>

#include "graphics/formats/c_comments.h"
#include "graphics/formats/c_source.h"

#define MAX_ITEMS	8192	/* arrays and constants, or names in a table */
#define MAX_SIZES	16
#define MAX_QUOTED	40
#define SHORTEST_PAGE	12	/* bytes, in a row that is part of a character */
#define MAX_PAGES	8
#define HEADER_REACH	128
#define HIGH_BYTE_FIRST	0x10
#define NEW_ARRAY(type)	g_array_new(FALSE, FALSE, sizeof(type))
#define WORD		G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_"

/* The times sign is that of UTF-8, GBK or Latin-1. */
#define SIDE		"([1-9]\\d{0,4})"
#define TIMES		" ?(?:px)? ?(?:[x*]|\\xc3\\x97|\\xa1\\xc1|\\xd7) ?"
#define SIZE_PATTERN	"(?<!\\d)" SIDE "(?:" TIMES "|\\D{1,24}?height[ :=]+)" SIDE "(?!\\d)"
/* These capture "define" or nothing, a name and a value; and a name and its dimensions. */
#define VALUE		"(\\d\\w*+)[ )]*+(?:$|[;,])"
#define CONSTANT	"(?|(define) ++(\\w++) [ (]*+|()\\b(\\w++)\\s*+=\\s*+)" VALUE
#define ARRAY		"\\b(\\w++)\\s*+((?:\\[[^]\\[]*+]\\s*+){1,4}+)(?:[^;{}\\[=]*+=)?[\\w\\s]*+{"
#define BARE_LIST	"^(?:\\s|#.*)*+(?:[{[\\d]|B[01])"

struct reading {
	struct c_source *source;
	const char *text;
	char *code, *comments;
	size_t counted;		/* up to which the lines have been counted */
	int line;
	size_t last_end;	/* of the line in which the last array ended */
	enum order order;	/* of the last comment by oledctl export */
};

/* As in "32x32px", "(64 X 64 )", "128*64", the same with a times sign, or "width: 8, height: 8". */
void c_find_sizes(const char *start, const char *end, bool last_first, GArray *sizes)
{
	static GRegex *regex;
	g_autoptr(GMatchInfo) match = NULL;
	unsigned int first = sizes->len;

	if (!regex)
		regex = g_regex_new(SIZE_PATTERN, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
	g_regex_match_full(regex, start, MAX(0, end - start), 0, 0, &match, NULL);
	for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
		g_autofree char *width = g_match_info_fetch(match, 1);
		g_autofree char *height = g_match_info_fetch(match, 2);
		struct c_size size = { atoi(width), atoi(height) };

		g_array_insert_val(sizes, last_first ? first : sizes->len, size);
		g_array_set_size(sizes, MIN(sizes->len, first + MAX_SIZES));
	}
}

/* Image2Lcd's six bytes are flags, one bit a pixel, the width and the height. */
struct c_size c_header_size(const guint8 *header)
{
	int high = !(header[0] & HIGH_BYTE_FIRST);
	struct c_size size = { header[2 + high] << 8 | header[3 - high],
			       header[4 + high] << 8 | header[5 - high] };

	return header[1] == 1 && size.width && size.height ? size : (struct c_size){};
}

static void find_header_size(const char *comments, GArray *sizes)
{
	g_autofree char *text = g_strndup(comments, HEADER_REACH);
	guint8 bytes[6];

	if (sscanf(text, " /* %4hhx, %4hhx, %4hhx, %4hhx, %4hhx, %4hhx", bytes, bytes + 1,
		   bytes + 2, bytes + 3, bytes + 4, bytes + 5) == 6)
		g_array_append_vals(sizes, (struct c_size[]){ c_header_size(bytes) }, 1);
}

/* Editors and formatters break and indent a comment in their own ways. */
static void find_exported_order(struct reading *reading, size_t end)
{
	g_autofree char *comments = g_strndup(reading->comments + reading->last_end,
					      MAX(end, reading->last_end) - reading->last_end);
	const char *mark = g_strrstr(comments, EXPORT_MARK);

	for (int order = 0; mark && order < ORDER_COUNT; order++) {
		g_auto(GStrv) words = g_regex_split_simple("\\W+", order_description(order), 0, 0);
		g_autofree char *pattern = g_strjoinv("\\W++", words);

		if (g_regex_match_simple(pattern, mark, G_REGEX_RAW, 0))
			reading->order = order;
	}
}

/* Arduino names each byte as in B00101000. */
static bool read_number(const char *at, guint32 *number, bool *binary)
{
	size_t prefix = *at == 'B' ? 1 : g_ascii_strncasecmp(at, "0b", 2) ? 0 : 2;
	guint64 value;
	char *end;

	if (!g_ascii_isdigit(at[prefix]))
		return false;
	value = g_ascii_strtoull(at + prefix, &end, prefix ? 2 : 0);
	*number = value;
	*binary |= prefix > 0;
	return value <= G_MAXUINT32 && !strspn(end + strspn(end, "uUlL"), WORD);
}

static void add_constant(struct c_source *source, const char *name, int value, bool is_macro)
{
	static const char *const suffixes[] = { "width", "height", "_w", "_h" };
	g_autofree char *prefix = g_ascii_strdown(name, -1);
	struct c_size_pair *pair = NULL;
	size_t i = 0, end;

	g_hash_table_insert(source->constants, g_strdup(prefix), GINT_TO_POINTER(value));
	while (!g_str_has_suffix(prefix, suffixes[i]))
		if (++i == G_N_ELEMENTS(suffixes))
			return;
	end = strlen(prefix) - strlen(suffixes[i]);
	prefix[end - (end && prefix[end - 1] == '_')] = '\0';
	for (unsigned int known = 0; known < source->pairs->len; known++)
		if (!strcmp(((struct c_size_pair *)source->pairs->pdata[known])->prefix, prefix))
			pair = source->pairs->pdata[known];
	if (!pair || (i % 2 ? pair->size.height : pair->size.width)) {
		pair = g_malloc0(sizeof(*pair) + end + 1);
		g_strlcpy(pair->prefix, prefix, end + 1);
		g_ptr_array_add(source->pairs, pair);
	}
	*(i % 2 ? &pair->size.height : &pair->size.width) = value;
	pair->size.as_in_xbm |= is_macro && !i && name[end] == 'w';
}

static void add_value(struct reading *reading, struct c_array *array, size_t at, bool negative)
{
	const char *word = reading->code + at;
	size_t length = strspn(word, WORD);
	guint32 number;

	if (read_number(word, &number, &array->binary)) {
		/* A signed char may be written as such. */
		number = negative && number <= 0x80 ? -number & 0xff : number;
		g_array_append_val(array->numbers, number);
		return;
	}
	if (length && !g_ascii_isdigit(*word) && array->words->len < MAX_ITEMS)
		g_ptr_array_add(array->words, g_strndup(word, length));
	while (reading->counted < at)
		reading->line += reading->text[reading->counted++] == '\n';
	if (!array->fault)
		array->fault = g_strdup_printf("line %d: '%.*s' is no number", reading->line,
					       (int)CLAMP(length, 1, MAX_QUOTED), word);
}

/* Return where the values end. Those with no declaration reach to the end of the file. */
static size_t read_values(struct reading *reading, struct c_array *array, size_t at)
{
	const char *code = reading->code;
	guint32 row_start = 0;
	char before = 0;
	int depth = 0;

	while (code[at += strspn(code + at, "\n ")] && !(*array->name && code[at] == ';')) {
		guint32 count = array->numbers->len;
		char sign = code[at];

		depth += (sign == '{') - (sign == '}');
		if (*array->name && !depth)
			return at;
		if (sign == '{' && depth == 2) {
			row_start = count;
			g_array_append_val(array->row_starts, row_start);
		} else if (sign == '}' && depth == 1) {
			array->longest_row = MAX(array->longest_row, count - row_start);
		} else if (!strchr(*array->name ? "{},-&#\"" : "{},-[];#\"", sign)) {
			add_value(reading, array, at, before == '-');
		}
		array->labelled |= sign == '"';
		before = sign;
		at += sign == '#' ? strcspn(code + at, "\n") : strspn(code + at, WORD) ?: 1;
	}
	if (*array->name) {
		g_free(array->fault);
		array->fault = g_strdup("it is truncated, and has no closing brace");
	}
	return at;
}

/*
 * The tutorials declare Hzk[][32], give each page of a character a row of
 * 16 numbers, and never read the rest. Other short rows end in zeros.
 */
static void read_dimensions(struct c_array *array, const char *dimensions)
{
	guint64 count = 0, row = 1;
	char *end;

	for (const char *at = dimensions; at; at = strchr(end, '[')) {
		guint64 length = MIN(g_ascii_strtoull(at + 1, &end, 0), G_MAXINT);

		length *= end[strspn(end, " ")] == ']';
		if (at == dimensions)
			count = length;
		else
			row = MIN(row * length, G_MAXINT);
	}
	array->declared_row = row;
	array->row = row == 1 ? 0 : MAX(row, array->longest_row);
	for (int pages = MAX_PAGES; pages > 1 && array->longest_row >= SHORTEST_PAGE; pages--)
		if (array->row == row && row % pages == 0 && row / pages >= array->longest_row)
			array->row = row / pages;
	array->declared = MIN(count * (array->row ?: row), G_MAXINT);
}

/* Its values begin at that offset. Return where they end. */
static size_t read_array(struct reading *reading, const char *name, const char *dimensions,
			 size_t body)
{
	const char *code = reading->code, *comments = reading->comments;
	struct c_array *array = g_new(struct c_array, 1);
	size_t start = body, end, line_end;

	while (start && !strchr(";{}#", code[start - 1]))
		start--;
	if (start && code[start - 1] == '#')
		start = MIN(body, start + strcspn(code + start, "\n"));
	find_exported_order(reading, body);
	*array = (struct c_array){
		g_strdup(name), g_strndup(code + start, body - start), NEW_ARRAY(guint32),
		NEW_ARRAY(guint32), g_ptr_array_new_with_free_func(g_free),
		NEW_ARRAY(struct c_size), 0, reading->source->pairs->len, .order = reading->order,
	};
	g_ptr_array_add(reading->source->arrays, array);
	end = read_values(reading, array, body);
	read_dimensions(array, dimensions);

	line_end = end + strcspn(code + end, "\n[");
	start = MAX(start, reading->last_end);
	c_find_sizes(comments + body, comments + line_end, false, array->sizes);
	find_header_size(comments + body, array->sizes);
	c_find_sizes(comments + start, comments + body, true, array->sizes);
	array->own_sizes = array->sizes->len;
	c_find_sizes(comments + reading->last_end, comments + start, true, array->sizes);
	reading->last_end = line_end;
	return end;
}

static void read_items(struct reading *reading)
{
	size_t length = strlen(reading->code);
	static GRegex *regex;

	regex = regex ?: g_regex_new(CONSTANT "|" ARRAY, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
	for (int items = 0, end = 0; items < MAX_ITEMS; items++) {
		g_autoptr(GMatchInfo) match = NULL;
		g_auto(GStrv) parts = NULL;
		bool binary = false;
		guint32 value;

		if (!g_regex_match_full(regex, reading->code, length, end, 0, &match, NULL))
			return;
		parts = g_match_info_fetch_all(match);
		g_match_info_fetch_pos(match, 0, NULL, &end);
		if (!*parts[3])
			end = read_array(reading, parts[4], parts[5], end - 1);
		else if (read_number(parts[3], &value, &binary))
			add_constant(reading->source, parts[2], MIN(value, G_MAXINT), *parts[1]);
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
	g_array_unref(array->row_starts);
	g_free(array->fault);
	g_free(array);
}

void c_source_read(struct c_source *source, const char *text)
{
	struct reading reading = { source, text, .line = 1, .order = ORDER_UNKNOWN };

	*source = (struct c_source){
		g_ptr_array_new_with_free_func(free_array), g_ptr_array_new_with_free_func(g_free),
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
	};
	c_split_comments(text, &reading.code, &reading.comments);
	read_items(&reading);
	if (!source->arrays->len && g_regex_match_simple(BARE_LIST, reading.code, G_REGEX_RAW, 0))
		read_array(&reading, "", NULL, strspn(reading.code, "\n "));
	g_free(reading.code);
	g_free(reading.comments);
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
