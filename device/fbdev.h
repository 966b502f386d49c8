/* SPDX-License-Identifier: GPL-2.0-only */
/* What this driver adds to DRM's fbdev emulation. */

#ifndef SSD1306_FBDEV_H
#define SSD1306_FBDEV_H

#include <linux/ktime.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>

/**
 * struct ssd1306_console_damage - damage that is held back while the console draws
 * @clip: around all of it
 * @deadline: for passing it on; 0 if nothing is held
 */
struct ssd1306_console_damage {
	struct drm_clip_rect clip;
	ktime_t deadline;
};

static inline bool ssd1306_is_fbdev(const struct drm_framebuffer *fb)
{
	return fb->dev->fb_helper && fb->dev->fb_helper->fb == fb;
}

bool ssd1306_fbdev_is_mono(void);
void ssd1306_fbdev_setup(struct drm_device *drm);
bool ssd1306_fbdev_gather(struct drm_framebuffer *fb, struct ssd1306_console_damage *held,
			  struct drm_clip_rect *clip);

#endif
