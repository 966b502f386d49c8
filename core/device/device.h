/* SPDX-License-Identifier: GPL-2.0-only */
/* One panel, as its interfaces to user space share it. */

#ifndef SSD1306_DEVICE_H
#define SSD1306_DEVICE_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_plane.h>

#include "core/chip/model.h"
#include "core/flush/wanted.h"

#define SSD1306_MAX_FB_SIZE	4096

struct fb_info;

/**
 * struct ssd1306_device - lives until the last client is gone, which may be after unbind
 * @drm: the DRM device
 * @plane: its only plane
 * @crtc: its only CRTC
 * @encoder: its only encoder
 * @connector: its only connector
 * @flipped_at: when the last flip completed; needs no lock, since DRM runs the
 *	commits of a CRTC one after another
 * @probing: the probe is setting up the fbdev emulation
 * @panel: what the node says; ssd1306_flush_panel() is what it turned out to be
 * @lock: guards @canvas, and is held from reading the controls to setting them; taken
 *	inside the modeset locks
 * @canvas: the picture in grey
 * @flush: the owner of the chip, and of what it should show
 */
struct ssd1306_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	ktime_t flipped_at;
	bool probing;

	struct ssd1306_panel panel;
	struct mutex lock; /* see above */
	struct ssd1306_canvas canvas;
	struct ssd1306_flush flush;
};

static inline struct ssd1306_device *to_ssd1306(struct drm_device *drm)
{
	return container_of(drm, struct ssd1306_device, drm);
}

/* device.c */
extern const struct dev_pm_ops ssd1306_pm_ops;
int ssd1306_device_init(struct ssd1306_device *oled, struct ssd1306_bus *bus,
			const struct ssd1306_model *model);
void ssd1306_shutdown(struct device *dev);

/* fb.c */
extern const struct drm_mode_config_funcs ssd1306_mode_config_funcs;
bool ssd1306_fb_is_fbdev(struct drm_framebuffer *fb);
struct ssd1306_source ssd1306_fb_source(const struct drm_plane_state *state, void *pixels);

/* fbdev.c and fbdev_damage.c */
bool ssd1306_fbdev_is_mono(void);
int ssd1306_fbdev_setup(struct ssd1306_device *oled);
int ssd1306_fbdev_damage_init(struct drm_device *drm, struct fb_info *info);

/* plane.c, sysfs.c and debugfs.c */
int ssd1306_plane_init(struct ssd1306_device *oled);
extern const struct attribute_group *ssd1306_groups[];
void ssd1306_debugfs_init(struct drm_minor *minor);

#endif
