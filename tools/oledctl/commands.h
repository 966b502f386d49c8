/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_COMMANDS_H
#define OLEDCTL_COMMANDS_H

int cmd_get(char **argv);
int cmd_keys(char **argv);
int cmd_list(char **argv);
int cmd_restore(char **argv);
int cmd_set(char **argv);

#endif
