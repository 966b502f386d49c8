/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_POINTER_H
#define OLEDCTL_RUN_POINTER_H

#include "run/chip/controller.h"

/* In the order of the argument of command 20. */
enum addressing { HORIZONTAL, VERTICAL, BY_PAGE };

/* The data that has come since the program last placed the pointer. */
struct burst {
	bool in_window;		/* it was placed by 21 or 22 */
	int start;		/* column */
	int length;
	int first_lit, last_lit;	/* counted from column 0; -1 while all bytes are 0 */
};

struct pointer {
	enum addressing mode;
	int column, page;
	int home_column;	/* where page addressing wraps to */
	int first_column, last_column, first_page, last_page;
	struct burst burst;
	/* SSD1306 or SH1106 by the latest sign, or else ANY_CONTROLLER */
	enum controller_id meant_for;
};

void pointer_init(struct pointer *pointer, const struct controller *controller);
void pointer_command(struct pointer *pointer, const struct controller *controller,
		     const guint8 *command);
void pointer_advance(struct pointer *pointer, const struct controller *controller, guint8 written);
bool pointer_is_within_window(const struct pointer *pointer);

#endif
