/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TERMINAL_VIEW_H
#define OLEDCTL_TERMINAL_VIEW_H

#include "lib/bitmap.h"

/* A program has one view. It closes by itself at exit, in die() and at a fatal signal. */
void terminal_view_open(int fd, int spare_rows);
void terminal_view_show(const struct bitmap *glass, const char *caption);
void terminal_view_repaint(void);
int terminal_view_free_rows(void);
void terminal_view_close(void);

#endif
