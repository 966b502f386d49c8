// SPDX-License-Identifier: GPL-2.0-only
/* Recognising a terminal's escape sequences, which may come in pieces. */
#include "graphics/text/escape.h"

#define ESC		0x1b
#define MAX_NUMBER	9999

static void add_parameter(struct escape *escape, gunichar character)
{
	if (character == ';') {
		escape->index = MIN(escape->index + 1, G_N_ELEMENTS(escape->numbers));
	} else if (!g_ascii_isdigit(character)) {
		escape->private = true;
	} else if (escape->index < G_N_ELEMENTS(escape->numbers)) {
		int *number = &escape->numbers[escape->index];

		*number = MIN(*number * 10 + (int)character - '0', MAX_NUMBER);
	}
}

/* Return whether the character belongs to a sequence. */
bool escape_takes(struct escape *escape, gunichar character)
{
	enum escape_state was = escape->state;

	if (character == ESC) {
		*escape = (struct escape){ ESCAPE_START };
		return true;
	}
	escape->state = ESCAPE_NONE;
	escape->final = 0;
	/* A sequence that is never finished must not swallow the lines after it. */
	if (was == ESCAPE_NONE || character < ' ')
		return false;

	if (was == ESCAPE_STRING || (was == ESCAPE_START && character == ']')) {
		escape->state = ESCAPE_STRING;
	} else if (was == ESCAPE_START && character == '[') {
		escape->state = ESCAPE_CONTROL;
		escape->control = true;
	} else if (was == ESCAPE_CONTROL && character < '@') {
		escape->state = ESCAPE_CONTROL;
		add_parameter(escape, character);
	} else if (character < '0') {
		escape->state = ESCAPE_CHARSET;
	} else if (was != ESCAPE_CHARSET) {
		escape->final = character;
	}
	return true;
}
