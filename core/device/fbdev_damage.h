/* SPDX-License-Identifier: GPL-2.0-only */
/* Damage from /dev/fbN and the console, held back until the picture is whole. */

#ifndef SSD1306_FBDEV_DAMAGE_H
#define SSD1306_FBDEV_DAMAGE_H

struct drm_device;
struct fb_info;

int ssd1306_fbdev_damage_init(struct drm_device *drm, struct fb_info *info);

#endif
