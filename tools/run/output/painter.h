/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_PAINTER_H
#define OLEDCTL_RUN_PAINTER_H

#include "run/settings.h"

/* A stand-in, and the thread that shows it on one panel. Any thread may call these. */
struct painter;

struct painter *painter_start(const struct settings *settings, const char *panel_name,
			      int preview_socket);
int painter_transfer(struct painter *painter, struct i2c_msg *messages, int count);
void painter_send(struct painter *painter, bool is_data, const guint8 *bytes, size_t size);
void painter_set_reset(struct painter *painter, bool held);
bool painter_had_panel(struct painter *painter);
void painter_program_left(struct painter *painter);
void painter_stop(struct painter *painter, bool drop_half_frame);

#endif
