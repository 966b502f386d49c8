/* SPDX-License-Identifier: GPL-2.0-only */
/* One panel, as its interfaces to user space share it. */

#ifndef SSD1306_DEVICE_H
#define SSD1306_DEVICE_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "flush/flush.h"

struct drm_minor;

/**
 * struct ssd1306_device - lives until the last client is gone, which may be after unbind
 * @drm: the DRM device
 * @plane: its only one
 * @crtc: likewise
 * @encoder: likewise
 * @connector: likewise
 * @flipped_at: when the last flip completed; commits take turns with it
 * @panel: the description
 * @lock: guards @canvas and @wanted; taken inside the modeset locks
 * @canvas: the picture in grey
 * @wanted: the copy that is edited, and then handed to @flush
 * @flush: the owner of the chip
 */
struct ssd1306_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	ktime_t flipped_at;

	struct ssd1306_panel panel;
	struct mutex lock; /* see above */
	struct ssd1306_canvas canvas;
	struct ssd1306_wanted wanted;
	struct ssd1306_flush flush;
};

static inline struct ssd1306_device *to_ssd1306(struct drm_device *drm)
{
	return container_of(drm, struct ssd1306_device, drm);
}

static inline struct ssd1306_controls ssd1306_get_controls(struct ssd1306_device *oled)
{
	struct ssd1306_controls controls;

	mutex_lock(&oled->lock);
	controls = oled->wanted.controls;
	mutex_unlock(&oled->lock);

	return controls;
}

/* drm_ssd1306.c */
struct ssd1306_device *ssd1306_drm_alloc(struct device *dev);
int ssd1306_drm_register(struct ssd1306_device *oled);

/* ssd1306_sysfs.c */
void ssd1306_sysfs_init(void);
int ssd1306_backlight_register(struct ssd1306_device *oled);

/* ssd1306_debugfs.c */
void ssd1306_debugfs_init(struct drm_minor *minor);

#endif
