// SPDX-License-Identifier: GPL-2.0-only
/* Questions on the terminal, answered a line at a time while the panel goes on moving. */
#include <stdio.h>
#include <unistd.h>

#include "draw/check/ask.h"
#include "draw/check/takeover.h"
#include "lib/report.h"
#include "lib/waiting.h"

#define FRAME_MS	100
/* So many frames are shown even if the answer was typed ahead. */
#define LEAST_FRAMES	4
#define LONGEST_ANSWER	64

/* Return the line without the space around it. It is read bytewise, to leave the next one. */
static char *read_answer(animation animate)
{
	g_autoptr(GString) line = g_string_new(NULL);
	char byte = 0;

	fflush(stdout);
	for (int n = 0; byte != '\n';) {
		bool typed = n >= LEAST_FRAMES || !animate;

		typed = wait_for_input(typed ? STDIN_FILENO : -1, now_ms() + FRAME_MS);
		if (!typed) {
			if (animate)
				animate(n++);
		} else if (read(STDIN_FILENO, &byte, 1) != 1) {
			if (!line->len)
				die("the answers have ended; the panel is as it was");
			break;
		} else if (line->len < LONGEST_ANSWER && g_ascii_isprint(byte)) {
			g_string_append_c(line, byte);
		}
	}
	if (!isatty(STDIN_FILENO))
		puts(line->str);
	return g_strdup(g_strstrip(line->str));
}

static bool is_word(const char *answer, const char *word)
{
	return *answer && !g_ascii_strncasecmp(answer, word, strlen(answer));
}

enum answer ask_yes_no(const char *question, animation animate)
{
	for (;;) {
		g_autofree char *answer = NULL;

		printf("%s [y/n/skip] ", question);
		answer = read_answer(animate);
		if (is_word(answer, "yes"))
			return ANSWER_YES;
		if (is_word(answer, "no"))
			return ANSWER_NO;
		if (is_word(answer, "skip"))
			return ANSWER_SKIPPED;
		printf("'%s' is no answer: type y, n or skip.\n", answer);
	}
}

int ask_number(const char *question, int most)
{
	for (;;) {
		g_autofree char *answer = NULL;
		guint64 number;

		printf("%s [0-%d] ", question, most);
		answer = read_answer(NULL);
		if (g_ascii_string_to_unsigned(answer, 10, 0, most, &number, NULL))
			return number;
		printf("'%s' is no answer: type a number from 0 to %d.\n", answer, most);
	}
}
