/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PROGRAM_H
#define OLEDCTL_PROGRAM_H

#include <glib.h>

/* Takes the arguments from the command's name on, and returns the exit status. */
typedef int (*command_fn)(char **argv);

/* A table of these ends with an empty entry. */
struct command {
	const char *name;
	command_fn run;
};

int program_run(command_fn run, char **argv);
int program_main(const struct command *commands, char **argv);

#endif
