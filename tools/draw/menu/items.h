/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MENU_ITEMS_H
#define OLEDCTL_MENU_ITEMS_H

#include <glib.h>

struct items {
	GPtrArray *given;	/* the bytes of each, to print */
	GPtrArray *shown;	/* the same as one line of UTF-8 */
};

void items_load(struct items *items, char **words, const char *encoding);
char *items_title(const char *title, const char *encoding);
void items_free(struct items *items);

#endif
