/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_COMMANDS_H
#define OLEDCTL_COMMANDS_H

int cmd_desktop(char **argv);
int cmd_doctor(char **argv);
int cmd_overlay(char **argv);

#endif
