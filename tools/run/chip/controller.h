/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_CONTROLLER_H
#define OLEDCTL_RUN_CONTROLLER_H

#include <glib.h>
#include <stdbool.h>

#define MAX_COLUMNS	132
#define MAX_PAGES	16
#define MAX_SIDE	128	/* of the glass */

/* Bits of the argument of command DA. */
#define COM_ALTERNATING	0x10
#define COM_SWAPPED	0x20

/* The first of each family stands for it. They differ in how RAM is addressed and shown. */
enum controller_id {
	SSD1306, SH1106, SSD1305, SH1107,
	SSD1306B, SSD1307, SSD1309, SSD1312, SSD1315, CH1115, CH1116,
	CONTROLLERS,
	FAMILIES = SSD1306B,
	ANY_CONTROLLER = CONTROLLERS,
};

struct controller {
	const char *name;
	enum controller_id family;
	int columns, pages;
	guint8 com_pins;	/* the bits of DA that it has */
	bool can_lock;
	/*
	 * The arguments of a scroll, a letter each: P, Q first and last page; X, Y first and last
	 * column; H, V columns and rows a step; T an index into scroll_frames; - no matter.
	 */
	const char *sideways, *diagonal;
	guint16 scroll_frames[8];
};

extern const struct controller controllers[CONTROLLERS];

enum controller_id controller_named(const char *name);

/* These have windows, scrolling and fades. */
static inline bool is_solomon(const struct controller *controller)
{
	return controller->family == SSD1306 || controller->family == SSD1305;
}

/* Its COM lines show columns of RAM, and the bits of its pages go to the SEG pins. */
static inline bool scans_columns(const struct controller *controller)
{
	return controller->family == SH1107;
}

static inline int com_lines(const struct controller *controller)
{
	return 8 * controller->pages;
}

#endif
