/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_KEY_DEVICE_H
#define OLEDCTL_KEY_DEVICE_H

#include <linux/input.h>

#include "lib/panel/panel.h"

/* Up to press, they are in the order of the codes that oledctl overlay gives, from BTN_0. */
enum key_role {
	ROLE_A, ROLE_B, ROLE_C, ROLE_UP, ROLE_DOWN, ROLE_LEFT, ROLE_RIGHT, ROLE_PRESS,
	ROLE_BACK, ROLE_OTHER, ROLE_COUNT
};

#define KEY_ROLES "a|b|c|up|down|left|right|press|back|other"

struct key_device {
	const char *path;
	int fd;
	unsigned int roles;		/* 1 << role, of all that it can send */
	int lettered[ROLE_C + 1];	/* codes with no meaning here that stand for a, b and c */
	bool grabbed;
	struct input_event next;	/* read, but not yet taken, unless its type is EV_SYN */
};

const char *key_role_name(enum key_role role);
char **key_devices_find(const char *named, const struct panel *panel);
const char *key_device_open(struct key_device *device, const char *path);
enum key_role key_device_role(const struct key_device *device, int code);
int key_event_steps(const struct input_event *event);
bool key_is_down(int fd, int code);

#endif
