// SPDX-License-Identifier: GPL-2.0-only
/* Command-line parsing and --help, both from one table of options. */
#include <errno.h>
#include <getopt.h>
#include <stdio.h>

#include "lib/options.h"
#include "lib/report.h"

#define MAX_OPTIONS	40
#define FIRST_LONG_ONLY	256
#define HELP_COLUMN	28
#define DASH_HINT	", or put -- before text that begins with a dash"

static struct option_spec table[MAX_OPTIONS];
static int count;

/* Add options to those of this command. The list ends with an empty entry. */
void options_add(const struct option_spec *specs)
{
	for (; specs->name; specs++) {
		g_assert(count < MAX_OPTIONS);
		table[count++] = *specs;
	}
}

int parse_number(const char *name, const char *text, int min, int max)
{
	bool hex = !g_ascii_strncasecmp(text, "0x", 2);
	long number;
	char *end;

	errno = 0;
	number = strtol(text, &end, hex ? 16 : 10);
	if (errno || end == text || *end || number < min || number > max)
		die_usage("%s cannot be '%s': it takes a number from %d to %d",
			  name, text, min, max);
	return number;
}

/* Return the milliseconds in a number of seconds such as "2" or "0.5", or -1. */
int seconds_to_ms(const char *text)
{
	g_autofree char *plain = g_strdelimit(g_strdup(text), ",", '.');
	char *end;
	double seconds = g_ascii_strtod(plain, &end);

	if (end == plain || *end || plain[strspn(plain, "0123456789.")] || seconds > MAX_SECONDS)
		return -1;
	return seconds * 1000 + 0.5;
}

/* Return the index of the text in a list like "a|b|c", or -1. */
int find_choice(const char *text, const char *choices)
{
	char **words = g_strsplit(choices, "|", 0);
	int found = -1;

	for (int i = 0; words[i]; i++)
		if (!g_ascii_strcasecmp(words[i], text))
			found = i;
	g_strfreev(words);
	return found;
}

int parse_choice(const char *name, const char *text, const char *choices)
{
	int found = find_choice(text, choices);

	if (found < 0)
		die_usage("%s cannot be '%s': it takes %s", name, text, choices);
	return found;
}

static char *append(char *list, const char *value)
{
	g_autofree char *old = list;

	return old ? g_strjoin(",", old, value, NULL) : g_strdup(value);
}

static void store(const struct option_spec *spec, const char *value)
{
	g_autofree char *name = g_strconcat("--", spec->name, NULL);

	if (spec->flag)
		*spec->flag = true;
	else if (spec->text)
		*spec->text = value;
	else if (spec->list)
		*spec->list = append(*spec->list, value);
	else if (spec->choice)
		*spec->number = parse_choice(name, value, spec->value);
	else
		*spec->number = parse_number(name, value, spec->min, spec->max);
}

static void print_help(const char *command, const char *operands)
{
	printf("Usage: oledctl %s [OPTION]... %s\n\n", command, operands);
	for (const struct option_spec *spec = table; spec < table + count; spec++) {
		int column = spec->letter ? printf("  -%c, ", spec->letter) : printf("      ");

		column += printf("--%s %s", spec->name, spec->value ?: "");
		if (column >= HELP_COLUMN) {
			putchar('\n');
			column = 0;
		}
		printf("%*s%s\n", HELP_COLUMN - column, "", spec->help);
	}
}

static int code_of(int index)
{
	return table[index].letter ?: FIRST_LONG_ONLY + index;
}

/* Store the options in argv, which begins with the command, and return the operands. */
char **options_parse(char **argv, const char *operands, int min, int max)
{
	struct option longs[MAX_OPTIONS + 1] = {};
	char letters[2 * MAX_OPTIONS + 2] = ":";
	int argc = g_strv_length(argv), code;
	static bool help;
	const struct option_spec specs[] = {
		{ "help", 'h', NULL, "show this help", OPTION_FLAG(&help) },
		{}
	};

	options_add(specs);
	for (int i = 0; i < count; i++) {
		longs[i] = (struct option){ table[i].name, !table[i].flag, NULL, code_of(i) };
		if (table[i].letter)
			sprintf(strchr(letters, 0), table[i].flag ? "%c" : "%c:", table[i].letter);
	}
	while ((code = getopt_long(argc, argv, letters, longs, NULL)) != -1) {
		if (code == ':')
			die_usage("%s needs a value", argv[optind - 1]);
		if (code == '?' && g_ascii_isdigit(optopt))
			die_usage("put -- before a negative number");
		if (code == '?' && optopt && optopt < FIRST_LONG_ONLY)
			die_usage("bad option -%c; see oledctl %s --help" DASH_HINT,
				  g_ascii_isprint(optopt) ? optopt : '?', argv[0]);
		if (code == '?')
			die_usage("bad option %s; see oledctl %s --help" DASH_HINT,
				  argv[optind - 1], argv[0]);
		for (int i = 0; i < count; i++)
			if (code_of(i) == code)
				store(&table[i], optarg);
	}
	if (help) {
		print_help(argv[0], operands);
		exit(EXIT_SUCCESS);
	}
	if (argc - optind < min)
		die_usage("usage: oledctl %s [OPTION]... %s", argv[0], operands);
	if (argc - optind > max)
		die_usage("%s does not expect '%s'", argv[0], argv[optind + max]);
	return argv + optind;
}
