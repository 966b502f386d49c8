/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_STATEMENT_H
#define OLEDCTL_STATEMENT_H

#include <glib.h>
#include <stdbool.h>

#define STATEMENT_MAX_NUMBERS	64
#define STATEMENT_MAX_OPTIONS	16

/* One line: WORD [NUMBER]... [OPTION[=VALUE]]... [: TEXT] */
struct statement {
	char *word;		/* NULL for a blank line or a comment */
	int numbers[STATEMENT_MAX_NUMBERS];
	int number_count;
	struct {
		char *name;
		const char *value;	/* or NULL */
		bool used;
	} options[STATEMENT_MAX_OPTIONS];
	int option_count;
	GString *text;		/* NULL without a colon */
	GString *known;		/* the options that were asked for */
	char *error;		/* the first */
	char *warning;		/* the first, about data that could not be shown */
	const char *warning_kind;
};

void statement_parse(struct statement *statement, const char *line);
void statement_free(struct statement *statement);
void statement_fail(struct statement *statement, const char *format, ...) G_GNUC_PRINTF(2, 3);
void statement_warn(struct statement *statement, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* These take a no-break space, which comes with lines from a web page, for a space. */
const char *statement_skip_blanks(const char *line);
const char *statement_after_colon(const char *colon);
char *statement_plain_spaces(const char *text);

/* After a wrong option, these set the error and return something harmless. */
bool statement_flag(struct statement *statement, const char *name);
const char *statement_value(struct statement *statement, const char *name);
int statement_number(struct statement *statement, const char *name, int min, int max, int unset);
const char *statement_data(struct statement *statement, const char *name);
int statement_choice(struct statement *statement, const char *name, const char *choices, int unset);
bool statement_is_sound(struct statement *statement);

#endif
