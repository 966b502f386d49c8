/* SPDX-License-Identifier: GPL-2.0-only */
/* Framebuffers that can stay mapped from their first frame on. */

#ifndef SSD1306_FB_H
#define SSD1306_FB_H

#include <drm/drm_framebuffer.h>
#include <drm/drm_mode_config.h>

#define SSD1306_MAX_FB_SIZE	4096

extern const struct drm_mode_config_funcs ssd1306_mode_config_funcs;

int ssd1306_fb_map(struct drm_framebuffer *fb);
const u8 *ssd1306_fb_pixels(struct drm_framebuffer *fb);
bool ssd1306_fb_is_fbdev(struct drm_framebuffer *fb);
u32 ssd1306_fb_format(struct drm_framebuffer *fb);

#endif
