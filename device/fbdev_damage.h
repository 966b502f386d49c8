/* SPDX-License-Identifier: GPL-2.0-only */
/* Damage from /dev/fbN and the console, held back until the picture is whole. */

#ifndef SSD1306_FBDEV_DAMAGE_H
#define SSD1306_FBDEV_DAMAGE_H

#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_rect.h>

struct drm_device;
struct fb_info;

/**
 * struct ssd1306_fbdev_damage - what has been drawn and not yet reported to DRM
 * @info: the emulation's device; not to be used once @stopped is set
 * @work: waits for drawing to pause
 * @polling: @work is asking for the pages that a mapping has touched
 * @lock: guards the members below; the console draws with interrupts off
 * @held: around all that has been drawn; empty if nothing is held
 * @origin_x: where the first of that drawing began
 * @origin_y: its row
 * @began_at: when it began
 * @quiet_at: if nothing more is drawn, the picture is taken to be whole then
 * @stopped: the device is being unbound
 */
struct ssd1306_fbdev_damage {
	struct fb_info *info;
	struct work_struct work;
	bool polling;
	spinlock_t lock; /* see above */
	struct drm_rect held;
	int origin_x;
	int origin_y;
	ktime_t began_at;
	ktime_t quiet_at;
	bool stopped;
};

int ssd1306_fbdev_damage_init(struct ssd1306_fbdev_damage *damage, struct drm_device *drm,
			      struct fb_info *info);

#endif
