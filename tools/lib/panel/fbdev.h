/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FBDEV_H
#define OLEDCTL_FBDEV_H

#include <linux/fb.h>

#include "lib/bitmap.h"
#include "lib/panel/panel.h"

/* Locks on the device's bytes are signs between programs. Closing any file of it drops them. */
enum {
	FBDEV_LOCK_MESSAGE,	/* a message shows */
	FBDEV_LOCK_WAITING,	/* another waits for its turn */
	FBDEV_LOCK_MUTEX,	/* of fbdev_lock() */
	FBDEV_FIRST_FREE_LOCK,
};

#define FBDEV_MESSAGE_PROCESS	"oled-message"

struct fbdev {
	const struct panel *panel;
	int fd;
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	struct overrides *overrides;	/* NULL at first; see override.h */
};

enum fbdev_change { FBDEV_SAME, FBDEV_GONE, FBDEV_BACK };

bool fbdev_try_open(struct fbdev *fb, const struct panel *panel, int mode);
void fbdev_open(struct fbdev *fb, const struct panel *panel, int mode);
void fbdev_close(struct fbdev *fb);
enum fbdev_change fbdev_follow(struct fbdev *fb);
void fbdev_lock(const struct fbdev *fb);
void fbdev_unlock(const struct fbdev *fb);
bool fbdev_is_hidden(const struct fbdev *fb);
void fbdev_await_turn(const struct fbdev *fb, bool is_urgent);
void fbdev_end_turn(const struct fbdev *fb);
bool fbdev_has_message(const struct fbdev *fb);
bool fbdev_has_waiting_message(const struct fbdev *fb);
bool fbdev_try_draw(const struct fbdev *fb, const struct bitmap *bitmap, int x, int y);
void fbdev_draw(const struct fbdev *fb, const struct bitmap *bitmap, int x, int y);
struct bitmap *fbdev_capture(const struct fbdev *fb, int threshold);
struct bitmap *fbdev_capture_shown(struct fbdev *fb);

#endif
