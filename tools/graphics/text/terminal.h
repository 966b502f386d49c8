/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TERMINAL_H
#define OLEDCTL_TERMINAL_H

#include "graphics/text/page_edit.h"

void terminal_obey(struct page *page);

#endif
