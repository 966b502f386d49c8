/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_COMMANDS_H
#define OLEDCTL_COMMANDS_H

/* Each takes the arguments from its own name on, and returns the exit status. */
int cmd_clear(char **argv);
int cmd_console(char **argv);
int cmd_doctor(char **argv);
int cmd_export(char **argv);
int cmd_get(char **argv);
int cmd_image(char **argv);
int cmd_list(char **argv);
int cmd_overlay(char **argv);
int cmd_pattern(char **argv);
int cmd_screenshot(char **argv);
int cmd_set(char **argv);
int cmd_text(char **argv);

#endif
