/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_OPTIONS_H
#define OLEDCTL_OPTIONS_H

#include <stdbool.h>

#define MAX_SECONDS 86400

/* One option of a command. Exactly one of flag, text, list and number is set. */
struct option_spec {
	const char *name;
	char letter;
	const char *value;	/* its value, as --help shows it */
	const char *help;
	bool *flag;
	const char **text;
	char **list;		/* each use adds its value, after a comma */
	int *number;
	int min, max;
	bool choice;		/* number is an index into value, a list like "a|b|c" */
};

#define OPTION_FLAG(to)			.flag = (to)
#define OPTION_TEXT(to)			.text = (to)
#define OPTION_LIST(to)			.list = (to)
#define OPTION_NUMBER(to, low, high)	.number = (to), .min = (low), .max = (high)
#define OPTION_CHOICE(to)		.number = (to), .choice = true

void options_add(const struct option_spec *specs);
char **options_parse(char **argv, const char *operands, int min, int max);
int parse_number(const char *name, const char *text, int min, int max);
int seconds_to_ms(const char *text);
int find_choice(const char *text, const char *choices);
int parse_choice(const char *name, const char *text, const char *choices);

#endif
