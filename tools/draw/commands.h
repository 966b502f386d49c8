/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_COMMANDS_H
#define OLEDCTL_COMMANDS_H

int cmd_check(char **argv);
int cmd_clear(char **argv);
int cmd_console(char **argv);
int cmd_draw(char **argv);
int cmd_export(char **argv);
int cmd_image(char **argv);
int cmd_menu(char **argv);
int cmd_notify(char **argv);
int cmd_pattern(char **argv);
int cmd_screenshot(char **argv);
int cmd_text(char **argv);

#endif
