/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FACES_H
#define OLEDCTL_FACES_H

#include "graphics/text/font.h"

bool faces_is_invisible(gunichar character);
FT_Face *faces_choose(struct font *font, const gunichar *text, size_t length);

#endif
