/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SAVED_H
#define OLEDCTL_SAVED_H

#include "lib/panel/controls.h"

#define SAVED_CONSOLE		"console"
#define SAVED_CONSOLE_SIZE	"console_size"
#define MIN_CONSOLE_FONT	6
#define MAX_CONSOLE_FONT	32

struct saved_line {
	char *text;		/* as it is in the file */
	int number;
	const char *panel;	/* the [name] that it is under or is; NULL above the first */
	const char *key;	/* NULL if it is no valid setting */
	char *value;
	char *error;		/* NULL unless the line is bad */
};

const char *saved_path(void);
const GList *saved_lines(void);
bool saved_is_for(const struct saved_line *line, const struct panel *panel);
const struct saved_line *saved_find(const struct panel *panel, const char *key);

void saved_begin(void);
void saved_set(const struct panel *panel, const char *key, const char *value);
void saved_commit(void);

#endif
