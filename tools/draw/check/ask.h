/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ASK_H
#define OLEDCTL_ASK_H

/* Draws frame @n of something that moves while a question is open. */
typedef void (*animation)(int n);

enum answer { ANSWER_YES, ANSWER_NO, ANSWER_SKIPPED };

enum answer ask_yes_no(const char *question, animation animate);
int ask_number(const char *question, int most);

#endif
