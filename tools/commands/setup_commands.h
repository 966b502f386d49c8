/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SETUP_COMMANDS_H
#define OLEDCTL_SETUP_COMMANDS_H

int cmd_check(char **argv);
int cmd_console(char **argv);
int cmd_desktop(char **argv);
int cmd_doctor(char **argv);
int cmd_get(char **argv);
int cmd_list(char **argv);
int cmd_overlay(char **argv);
int cmd_restore(char **argv);
int cmd_set(char **argv);

#endif
