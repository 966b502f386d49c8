/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_POINTER_H
#define OLEDCTL_RUN_POINTER_H

#include "run/chip/module.h"

enum chip_kind { SSD1306, SH1106, CHIP_KINDS };

/* In the order of the argument of command 20. */
enum addressing { HORIZONTAL, VERTICAL, BY_PAGE };

/* The data that has come since the program last placed the pointer. */
struct stroke {
	bool in_window;		/* it was placed by 21 or 22 */
	int start;		/* column */
	int length;
	int first_ink, last_ink;	/* counted from column 0; -1 while all bytes are 0 */
};

struct pointer {
	enum chip_kind kind;
	enum addressing mode;
	int column, page;
	int home_column;	/* where page addressing wraps to */
	int first_column, last_column, first_page, last_page;
	struct stroke stroke;
	enum chip_kind meant_for;	/* by the latest sign */
};

void pointer_init(struct pointer *pointer, enum chip_kind kind);
int pointer_columns(const struct pointer *pointer);
void pointer_command(struct pointer *pointer, const guint8 *command);
void pointer_advance(struct pointer *pointer, guint8 written);
bool pointer_is_within_window(const struct pointer *pointer);

#endif
