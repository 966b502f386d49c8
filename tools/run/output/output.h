/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_OUTPUT_H
#define OLEDCTL_RUN_OUTPUT_H

#include "run/settings.h"

/* One thread at a time may use an output, but any may ask output_had_panel(). */
struct output;

struct output *output_open(const struct settings *settings, const char *panel_name,
			   int preview_socket);
bool output_had_panel(struct output *output);
bool output_look_again(struct output *output);
const struct module *output_module(const struct output *output);
void output_show(struct output *output, const struct shot *shot, bool is_last);
gint64 output_due(const struct output *output);
void output_wait(const struct output *output, gint64 began_us);
void output_release(struct output *output);
void output_load_chips(struct output *output, struct stand_in *stand_in);
void output_save_chips(const struct output *output, const struct stand_in *stand_in);

#endif
