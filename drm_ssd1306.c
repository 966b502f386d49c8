// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DRM device: one plane, CRTC and connector, with damage and events.
 *
 * A commit converts what is damaged and hands the result to the flush worker.
 * The chip's scan cannot be observed, so there is no vblank; a flip completes
 * when its frame has gone over the bus.
 */

#include <linux/dma-direction.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "compat/drm.h"
#include "device/device.h"
#include "device/fb.h"
#include "device/fbdev.h"
#include "flush/sleep.h"

/* Above what the fastest oscillator makes of a single row. */
#define MAX_REFRESH_HZ	20000

static const u32 ssd1306_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
	/* Last, and offered only when fbdev emulation needs it for 1 bpp. */
	DRM_FORMAT_C1,
};

static int ssd1306_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *state)
{
	if (!state->fb)
		return 0;

	return ssd1306_fb_map(state->fb) ?: drm_gem_plane_helper_prepare_fb(plane, state);
}

static int ssd1306_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);

	return drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

/* Converts @damage, which is in the framebuffer's coordinates; returns its pixels. */
static unsigned int convert(struct ssd1306_device *oled, const struct ssd1306_source *source,
			    struct drm_rect damage)
{
	struct drm_rect all = ssd1306_canvas_rect(&oled->canvas);

	drm_rect_translate(&damage, -source->x, -source->y);
	if (!drm_rect_intersect(&damage, &all))
		return 0;

	ssd1306_canvas_draw(&oled->canvas, source, &damage);
	ssd1306_canvas_render(&oled->canvas, &oled->wanted.controls.tone, &damage,
			      &oled->wanted.frame);

	return drm_rect_width(&damage) * drm_rect_height(&damage);
}

static void convert_damage(struct ssd1306_device *oled, struct drm_plane_state *old_state,
			   struct drm_plane_state *state)
{
	int budget = oled->canvas.width * oled->canvas.height;
	struct ssd1306_source source = {
		.pixels = ssd1306_fb_pixels(state->fb),
		.pitch = state->fb->pitches[0],
		.format = state->fb->format->format,
		.lsb_first = ssd1306_is_fbdev(state->fb),
		.x = state->src.x1 >> 16,
		.y = state->src.y1 >> 16,
	};
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

	/* Damage is relative to the last frame, and a plane that was off has left none. */
	if (!old_state->visible) {
		drm_rect_init(&damage, source.x, source.y, oled->canvas.width, oled->canvas.height);
		convert(oled, &source, damage);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &damage) {
		/* However many clips overlap, no pixel need be converted many times. */
		if (budget < 0) {
			drm_atomic_helper_damage_merged(old_state, state, &damage);
			convert(oled, &source, damage);
			break;
		}
		budget -= convert(oled, &source, damage);
	}
}

static void ssd1306_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(commit, plane);
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct ssd1306_device *oled = to_ssd1306(plane->dev);

	if (!state->visible) {
		mutex_lock(&oled->lock);
		ssd1306_canvas_clear(&oled->canvas);
		memset(&oled->wanted.frame, 0, sizeof(oled->wanted.frame));
		mutex_unlock(&oled->lock);
		return;
	}

	if (drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE))
		return;

	mutex_lock(&oled->lock);
	convert_damage(oled, old_state, state);
	mutex_unlock(&oled->lock);

	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);
}

static const struct drm_plane_helper_funcs ssd1306_plane_helper_funcs = {
	.prepare_fb = ssd1306_plane_prepare_fb,
	.atomic_check = ssd1306_plane_atomic_check,
	.atomic_update = ssd1306_plane_atomic_update,
};

static const struct drm_plane_funcs ssd1306_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static enum drm_mode_status ssd1306_crtc_mode_valid(struct drm_crtc *crtc,
						    const struct drm_display_mode *mode)
{
	const struct ssd1306_canvas *canvas = &to_ssd1306(crtc->dev)->canvas;

	if (mode->hdisplay != canvas->width || mode->vdisplay != canvas->height)
		return MODE_ONE_SIZE;

	/* The rate is set in sysfs and not by the mode, which need only be plausible. */
	if (drm_mode_vrefresh(mode) < 1)
		return MODE_CLOCK_LOW;
	if (drm_mode_vrefresh(mode) > MAX_REFRESH_HZ)
		return MODE_CLOCK_HIGH;

	return MODE_OK;
}

/*
 * DIRTYFB and the console draw into the buffer that is showing, and ask for no
 * event. They need not be held up by the bus: their newest frame wins.
 */
static bool is_mere_damage(struct ssd1306_device *oled, struct drm_atomic_commit *commit,
			   const struct drm_crtc_state *crtc_state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(commit, &oled->plane);
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, &oled->plane);
	const struct drm_pending_vblank_event *event = crtc_state->event;

	if (drm_atomic_crtc_needs_modeset(crtc_state) ||
	    (event && (event->base.file_priv || event->base.fence)))
		return false;

	return state && state->fb == old_state->fb &&
	       drm_rect_equals(&state->src, &old_state->src);
}

static void send_event(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	if (!state->event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

/* Runs after the plane's update, so a panel that is turned on has its picture ready. */
static void ssd1306_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	struct ssd1306_device *oled = to_ssd1306(crtc->dev);
	bool awaited = !is_mere_damage(oled, commit, state);
	unsigned long ticket;
	u32 period_us;

	mutex_lock(&oled->lock);
	oled->wanted.active = state->active;
	ticket = ssd1306_flush_submit(&oled->flush, &oled->wanted, awaited);
	period_us = ssd1306_frame_period_us(&oled->panel, &oled->wanted.controls.chip);
	mutex_unlock(&oled->lock);

	if (awaited) {
		ssd1306_flush_wait(&oled->flush, ticket);
		ssd1306_sleep_until(ktime_add_us(oled->flipped_at, period_us));
	}

	send_event(crtc, state);
	if (awaited)
		oled->flipped_at = ktime_get();
}

static const struct drm_crtc_helper_funcs ssd1306_crtc_helper_funcs = {
	.mode_valid = ssd1306_crtc_mode_valid,
	.atomic_flush = ssd1306_crtc_atomic_flush,
};

static const struct drm_crtc_funcs ssd1306_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static const struct drm_encoder_funcs ssd1306_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int ssd1306_connector_get_modes(struct drm_connector *connector)
{
	struct ssd1306_device *oled = to_ssd1306(connector->dev);
	struct ssd1306_controls controls = ssd1306_get_controls(oled);
	const struct ssd1306_panel *panel = &oled->panel;
	struct drm_display_mode mode = {
		DRM_SIMPLE_MODE(oled->canvas.width, oled->canvas.height,
				panel->transposed ? panel->height_mm : panel->width_mm,
				panel->transposed ? panel->width_mm : panel->height_mm)
	};
	u32 pixels = panel->width * panel->height;
	u32 decihertz = ssd1306_refresh_millihz(panel, &controls.chip) / 100;

	mode.clock = max(DIV_ROUND_CLOSEST(pixels * decihertz, 10000U), 1U);
	drm_mode_set_name(&mode);

	return drm_connector_helper_get_modes_fixed(connector, &mode);
}

static const struct drm_connector_helper_funcs ssd1306_connector_helper_funcs = {
	.get_modes = ssd1306_connector_get_modes,
};

static const struct drm_connector_funcs ssd1306_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/*
 * The default also waits for a vblank. There is none, and to find that out it
 * reads the CRTC's new state, which by then the next commit may have freed.
 */
static void ssd1306_commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	drm_atomic_helper_fake_vblank(commit);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs ssd1306_mode_config_helper_funcs = {
	.atomic_commit_tail = ssd1306_commit_tail,
};

DEFINE_DRM_GEM_FOPS(ssd1306_fops);

static const struct drm_driver ssd1306_drm_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &ssd1306_fops,
	.debugfs_init = ssd1306_debugfs_init,
	.name = "ssd1306",
	.desc = "SSD1306 family OLED panels",
	.major = 1,
	.minor = 0,
	COMPAT_DRM_DRIVER_DATE
};

struct ssd1306_device *ssd1306_drm_alloc(struct device *dev)
{
	return devm_drm_dev_alloc(dev, &ssd1306_drm_driver, struct ssd1306_device, drm);
}

static int init_pipeline(struct ssd1306_device *oled)
{
	unsigned int formats = ARRAY_SIZE(ssd1306_formats) - !ssd1306_fbdev_is_mono();
	struct drm_device *drm = &oled->drm;
	int err;

	err = drm_universal_plane_init(drm, &oled->plane, 0, &ssd1306_plane_funcs, ssd1306_formats,
				       formats, NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (err)
		return err;
	drm_plane_helper_add(&oled->plane, &ssd1306_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&oled->plane);

	err = drm_plane_create_blend_mode_property(&oled->plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (err)
		return err;

	err = drm_crtc_init_with_planes(drm, &oled->crtc, &oled->plane, NULL, &ssd1306_crtc_funcs,
					NULL);
	if (err)
		return err;
	drm_crtc_helper_add(&oled->crtc, &ssd1306_crtc_helper_funcs);

	err = drm_encoder_init(drm, &oled->encoder, &ssd1306_encoder_funcs, DRM_MODE_ENCODER_NONE,
			       NULL);
	if (err)
		return err;
	oled->encoder.possible_crtcs = drm_crtc_mask(&oled->crtc);

	/* The type that ssd130x has, so that the output keeps its name in users' settings. */
	err = drm_connector_init(drm, &oled->connector, &ssd1306_connector_funcs,
				 DRM_MODE_CONNECTOR_Unknown);
	if (err)
		return err;
	drm_connector_helper_add(&oled->connector, &ssd1306_connector_helper_funcs);

	return drm_connector_attach_encoder(&oled->connector, &oled->encoder);
}

static void unregister(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/* The DRM device is unplugged when its parent is unbound. */
int ssd1306_drm_register(struct ssd1306_device *oled)
{
	struct drm_device *drm = &oled->drm;
	int err;

	compat_prepare_prime_import(drm);

	err = drmm_mode_config_init(drm);
	if (err)
		return err;

	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = SSD1306_MAX_FB_SIZE;
	drm->mode_config.max_height = SSD1306_MAX_FB_SIZE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &ssd1306_mode_config_funcs;
	drm->mode_config.helper_private = &ssd1306_mode_config_helper_funcs;

	err = init_pipeline(oled);
	if (err)
		return err;
	drm_mode_config_reset(drm);

	err = drm_dev_register(drm, 0);
	if (err) {
		/* A late failure leaves this set, and the cleanup would warn of each object. */
		drm->registered = false;
		return err;
	}

	return devm_add_action_or_reset(drm->dev, unregister, drm);
}
