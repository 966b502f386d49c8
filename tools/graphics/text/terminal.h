/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TERMINAL_H
#define OLEDCTL_TERMINAL_H

#include "graphics/text/page.h"

/* How far the cursor can be sent. A program that writes to a pipe mostly assumes 24 by 80. */
#define TERMINAL_ROWS		128
#define TERMINAL_COLUMNS	512

void terminal_obey(struct page *page);

#endif
