/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_LOAN_H
#define OLEDCTL_LOAN_H

#include "lib/panel/fbdev.h"

void loan_begin(const struct panel *panel);
void loan_end(void);
void loan_exit_if_interrupted(void);
char *loan_get(const char *control);
bool loan_set(const char *control, const char *value);
void loan_draw(const struct bitmap *bitmap);

#endif
