/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_ELEMENTS_H
#define OLEDCTL_ELEMENTS_H

#include "draw/script/drawing.h"
#include "graphics/canvas/shapes.h"
#include "lib/statement.h"

void element_draw(struct drawing *drawing, struct statement *statement);

/* For the elements themselves. */
struct pen element_pen(struct drawing *drawing, struct statement *statement);
struct rect element_box(struct statement *statement);
char *element_word(const struct statement *statement);

void element_icon(struct drawing *drawing, struct statement *statement);
void element_image(struct drawing *drawing, struct statement *statement);
void element_qr(struct drawing *drawing, struct statement *statement);
void element_text(struct drawing *drawing, struct statement *statement);

#endif
