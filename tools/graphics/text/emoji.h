/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_EMOJI_H
#define OLEDCTL_EMOJI_H

char *emoji_simplify(const char *text);

#endif
