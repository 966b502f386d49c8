/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_KEYPAD_H
#define OLEDCTL_KEYPAD_H

#include "lib/panel/key_device.h"

#define KEYPAD_MAX_DEVICES 8

struct key_press {
	enum key_role role;
	bool is_long;
	gint64 time_ms;		/* by now_ms() */
};

/* The input devices that work a panel. Begin with keypad_init(). The masks have 1 << role. */
struct keypad {
	int fd;				/* has input when keypad_read() may have a press */
	unsigned int long_roles;	/* these come at their release, or when held for long */
	unsigned int repeat_roles;	/* these come again and again when held */
	bool exclusive;			/* other programs get none of the keys */

	struct key_device devices[KEYPAD_MAX_DEVICES];
	int device_count;
	struct held_key {
		gint64 due_ms;		/* when it is long or repeats, or 0 if it is not held */
		int fd, code;
	} held[ROLE_COUNT];
	int timer;
	gint64 sought_ms;
	bool warned;
};

void keypad_add_option(const char **named);
void keypad_init(struct keypad *keypad);
void keypad_seek(struct keypad *keypad, const char *named, const struct panel *panel);
void keypad_require(struct keypad *keypad, const char *named, const struct panel *panel);
unsigned int keypad_roles(const struct keypad *keypad);
bool keypad_read(struct keypad *keypad, struct key_press *press);
void keypad_close(struct keypad *keypad);

#endif
