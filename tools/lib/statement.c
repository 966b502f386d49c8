// SPDX-License-Identifier: GPL-2.0-only
/*
 * The lines that "oledctl draw" and the settings of "oledctl status" are made of.
 * What follows the first colon is never looked into, so any text is safe there.
 */
#include "lib/bitmap.h"
#include "lib/options.h"
#include "lib/statement.h"

#define BLANKS		" \t\r\f\v"

void statement_fail(struct statement *statement, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!statement->error)
		statement->error = g_strdup_vprintf(format, args);
	va_end(args);
}

/* What programs supply may be missing or odd. That is said, but spoils no page. */
void statement_warn(struct statement *statement, const char *format, ...)
{
	va_list args;

	if (statement->warning)
		return;
	va_start(args, format);
	statement->warning = g_strdup_vprintf(format, args);
	statement->warning_kind = format;
	va_end(args);
}

/* Return the length of the no-break space there, or 0. */
static size_t no_break_space(const char *at)
{
	static const char *const spaces[] = { "\u00a0", "\u2007", "\u202f" };

	for (size_t i = 0; i < G_N_ELEMENTS(spaces); i++)
		if (!strncmp(at, spaces[i], strlen(spaces[i])))
			return strlen(spaces[i]);
	return 0;
}

/* Return the length of the character there if it is in the set or a no-break space, or 0. */
static size_t separator(const char *at, const char *set)
{
	return *at && strchr(set, *at) ? 1 : no_break_space(at);
}

static const char *skip(const char *at, const char *set)
{
	while (separator(at, set))
		at += separator(at, set);
	return at;
}

const char *statement_skip_blanks(const char *line)
{
	return skip(line, " \t");
}

const char *statement_after_colon(const char *colon)
{
	return colon + 1 + separator(colon + 1, " ");
}

char *statement_plain_spaces(const char *text)
{
	GString *plain = g_string_new(NULL);

	for (; *text; text += no_break_space(text) ?: 1)
		g_string_append_c(plain, no_break_space(text) ? ' ' : *text);
	return g_string_free(plain, FALSE);
}

/* Return the word at *at, without its quotes, and move past it. */
static char *take_word(struct statement *statement, const char **at, const char *ends)
{
	g_autoptr(GString) word = g_string_new(NULL);
	char quote = 0;

	for (; **at && (quote || !separator(*at, ends)); ++*at) {
		if (quote ? **at == quote : **at == '"' || **at == '\'')
			quote ^= **at;
		else
			g_string_append_c(word, **at);
	}
	if (quote)
		statement_fail(statement, "a %c is not closed; text goes after a colon", quote);
	return statement_plain_spaces(word->str);
}

static void add_number(struct statement *statement, const char *word)
{
	gint64 number;

	if (!g_ascii_string_to_signed(word, 10, -BITMAP_MAX_SIDE, BITMAP_MAX_SIDE, &number, NULL))
		statement_fail(statement, "'%s' is no whole number from %d to %d",
			       word, -BITMAP_MAX_SIDE, BITMAP_MAX_SIDE);
	else if (statement->number_count == STATEMENT_MAX_NUMBERS)
		statement_fail(statement, "there are more than %d numbers", STATEMENT_MAX_NUMBERS);
	else
		statement->numbers[statement->number_count++] = number;
}

static void add_option(struct statement *statement, const char *word)
{
	char *name, *equals;

	if (statement->option_count == STATEMENT_MAX_OPTIONS) {
		statement_fail(statement, "there are too many words; text goes after a colon");
		return;
	}
	name = g_strdup(word);
	equals = strchr(name, '=');
	if (equals)
		*equals = '\0';
	statement->options[statement->option_count].name = name;
	statement->options[statement->option_count++].value = equals ? equals + 1 : NULL;
}

void statement_parse(struct statement *statement, const char *line)
{
	const char *at = skip(line, BLANKS);

	*statement = (struct statement){ .known = g_string_new(NULL) };
	if (!*at || *at == '#')
		return;
	statement->word = take_word(statement, &at, BLANKS ":");
	while (*(at = skip(at, BLANKS ",")) && *at != ':') {
		bool number = g_ascii_isdigit(*at) || *at == '-' || *at == '+';
		const char *ends = number ? BLANKS ":," : BLANKS ":";
		g_autofree char *word = take_word(statement, &at, ends);

		if (number)
			add_number(statement, word);
		else
			add_option(statement, word);
	}
	if (*at)
		statement->text = g_string_new(statement_after_colon(at));
}

void statement_free(struct statement *statement)
{
	for (int i = 0; i < statement->option_count; i++)
		g_free(statement->options[i].name);
	if (statement->text)
		g_string_free(statement->text, TRUE);
	if (statement->known)
		g_string_free(statement->known, TRUE);
	g_free(statement->word);
	g_free(statement->error);
	g_free(statement->warning);
	*statement = (struct statement){};
}

/* Return the index of the last option of that name, or -1. */
static int find(struct statement *statement, const char *name, const char *suffix)
{
	GString *known = statement->known;
	int found = -1;

	g_string_append_printf(known, "%s%s%s", known->len ? ", " : "", name, suffix);
	for (int i = 0; i < statement->option_count; i++) {
		if (!g_ascii_strcasecmp(statement->options[i].name, name)) {
			statement->options[i].used = true;
			found = i;
		}
	}
	return found;
}

bool statement_flag(struct statement *statement, const char *name)
{
	int index = find(statement, name, "");

	if (index >= 0 && statement->options[index].value)
		statement_fail(statement, "%s takes no value", name);
	return index >= 0;
}

static const char *find_value(struct statement *statement, const char *name, bool may_be_empty)
{
	int index = find(statement, name, "=");
	const char *value = index < 0 ? NULL : statement->options[index].value;

	if (index < 0 || (value && (*value || may_be_empty)))
		return value;
	statement_fail(statement, "%s needs a value, as in %s=VALUE", name, name);
	return NULL;
}

const char *statement_value(struct statement *statement, const char *name)
{
	return find_value(statement, name, false);
}

/* For a value that a program fills in, and so may leave empty. */
const char *statement_data(struct statement *statement, const char *name)
{
	return find_value(statement, name, true);
}

int statement_number(struct statement *statement, const char *name, int min, int max, int unset)
{
	const char *value = statement_value(statement, name);
	gint64 number = unset;

	if (!value || g_ascii_string_to_signed(value, 10, min, max, &number, NULL))
		return number;
	statement_fail(statement, "%s cannot be '%s': it takes a number from %d to %d",
		       name, value, min, max);
	return unset;
}

int statement_choice(struct statement *statement, const char *name, const char *choices, int unset)
{
	const char *value = statement_value(statement, name);
	int choice = value ? find_choice(value, choices) : -1;

	if (value && choice < 0)
		statement_fail(statement, "%s cannot be '%s': it takes %s", name, value, choices);
	return choice < 0 ? unset : choice;
}

/* Call this once all options have been asked for: any other is an error. */
bool statement_is_sound(struct statement *statement)
{
	for (int i = 0; i < statement->option_count; i++)
		if (!statement->options[i].used)
			statement_fail(statement, "%s has no option '%s'; it has %s",
				       statement->word, statement->options[i].name,
				       statement->known->len ? statement->known->str : "none");
	return !statement->error;
}
