/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_VALUES_H
#define OLEDCTL_VALUES_H

char *value_trimmed(const char *text);
char *value_as_word(const char *trimmed);
char *value_as_format(const char *trimmed);
char *value_as_command(const char *trimmed);

#endif
