/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FBDEV_H
#define OLEDCTL_FBDEV_H

#include <linux/fb.h>

#include "lib/bitmap.h"
#include "lib/panel/panel.h"

/* Locks on the device's bytes are signs between programs. Byte 0 says that a message shows. */
#define FBDEV_FIRST_FREE_LOCK	1
#define FBDEV_MESSAGE_PROCESS	"oled-message"
/* A program that ends waits so long for a message, in order to leave the panel lit. */
#define FBDEV_MESSAGE_MS	6000

struct fbdev {
	const struct panel *panel;
	int fd;
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
};

bool fbdev_try_open(struct fbdev *fb, const struct panel *panel, int mode);
void fbdev_open(struct fbdev *fb, const struct panel *panel, int mode);
bool fbdev_is_hidden(const struct fbdev *fb);
void fbdev_await_turn(const struct fbdev *fb);
void fbdev_end_turn(const struct fbdev *fb);
bool fbdev_has_message(const struct fbdev *fb);
bool fbdev_set_power(const struct fbdev *fb, bool on);
bool fbdev_try_draw(const struct fbdev *fb, const struct bitmap *bitmap, int x, int y);
void fbdev_draw(const struct fbdev *fb, const struct bitmap *bitmap, int x, int y);
struct bitmap *fbdev_capture(const struct fbdev *fb, int threshold);
struct bitmap *fbdev_capture_shown(struct fbdev *fb);

#endif
