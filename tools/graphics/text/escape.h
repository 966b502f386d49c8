/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ESCAPE_H
#define OLEDCTL_ESCAPE_H

#include <glib.h>
#include <stdbool.h>

enum escape_state {
	ESCAPE_NONE,
	ESCAPE_START,
	ESCAPE_CHARSET,		/* ESC ( B */
	ESCAPE_CONTROL,		/* ESC [ 31 m */
	ESCAPE_STRING,		/* ESC ] 0;title BEL */
};

/* Picks a terminal's escape sequences out of text. Zero it to begin. */
struct escape {
	enum escape_state state;
	/* Of the sequence that the last character ended: */
	gunichar final;		/* that character, or 0 if none ended */
	bool control;		/* it began with ESC [ */
	bool private;		/* it held more than numbers, as in ESC [ ? 25 l */
	int numbers[2];		/* 0 if not given */
	unsigned int index;
};

bool escape_takes(struct escape *escape, gunichar character);

#endif
