/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SCRIPTS_H
#define OLEDCTL_SCRIPTS_H

#include <glib.h>
#include <stdbool.h>

bool script_needs_rules(GUnicodeScript script);
bool script_needs_shaper(GUnicodeScript script);
bool script_has_rules_in(GUnicodeScript script, const char *capabilities);
void script_warn_unshaped(GUnicodeScript script);
void script_warn_missing(gunichar character, bool has_unifont);

#endif
