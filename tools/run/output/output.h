/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_OUTPUT_H
#define OLEDCTL_RUN_OUTPUT_H

#include "run/settings.h"

/* One thread at a time may call these, but any may ask output_had_panel(). */
void output_open(const struct settings *settings, int preview_socket);
struct module output_module(void);
bool output_had_panel(void);
bool output_look_again(void);
void output_show(const struct shot *shot);
gint64 output_period_us(void);
void output_wait(void);

#endif
