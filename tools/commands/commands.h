/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_COMMANDS_H
#define OLEDCTL_COMMANDS_H

#include <stddef.h>

#include "commands/setup_commands.h"

/* A table of these ends with an empty entry. */
struct command {
	const char *name;
	/* Takes the arguments from the command's name on, and returns the exit status. */
	int (*run)(char **argv);
	const char *summary;
	/* The program that has the command if run is NULL; by default oledctl-draw. */
	const char *program;
};

/* Marks a command that needs fonts or pictures, which only oledctl-draw has. */
#ifdef WITHOUT_DRAWING
#define DRAWS(...) NULL
#else
#define DRAWS(run) run
#endif

extern const struct command setup_commands[];

int cmd_clear(char **argv);
int cmd_draw(char **argv);
int cmd_export(char **argv);
int cmd_image(char **argv);
int cmd_notify(char **argv);
int cmd_pattern(char **argv);
int cmd_screenshot(char **argv);
int cmd_status(char **argv);
int cmd_text(char **argv);

#endif
