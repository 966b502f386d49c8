/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_GIF_WRITER_H
#define OLEDCTL_GIF_WRITER_H

#include "lib/bitmap.h"

struct gif_writer;

struct gif_writer *gif_writer_new(const char *path, int plays);
void gif_writer_add(struct gif_writer *writer, const struct bitmap *bitmap, gint64 at_ms);
void gif_writer_flush(struct gif_writer *writer);
void gif_writer_finish(struct gif_writer *writer, gint64 at_ms);

#endif
