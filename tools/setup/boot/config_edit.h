/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CONFIG_EDIT_H
#define OLEDCTL_CONFIG_EDIT_H

#include <glib.h>
#include <stdbool.h>

const char *config_line_end(const GString *text);
void config_add(GString *text, const char *eol, const char *comment, const char *line);
bool config_cut_addition(GString *text, const char *comment, const char *line);
bool config_has_overlay(const GString *text, const char *name);
bool config_cut_overlay(GString *text, const char *name);

#endif
