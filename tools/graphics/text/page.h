/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PAGE_H
#define OLEDCTL_PAGE_H

#include "graphics/text/page_edit.h"

#define DEFAULT_TAB_WIDTH 8

void page_init(struct page *page, int max_lines, int tab_width, bool live);
void page_add(struct page *page, const char *text);
const struct sheet *page_last_sheet(const struct page *page);
char **page_lines(const struct page *page, const struct sheet *sheet);
char **page_split(const char *text, int max_lines);
char **page_split_for(const struct font *font, const char *text, int max_lines);
void page_free(struct page *page);

#endif
