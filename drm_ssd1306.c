// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DRM device: one plane, CRTC and connector, and the probe that makes it.
 *
 * A commit converts what is damaged and hands the result to the flush worker.
 * The chip's scan cannot be observed, so there is no vblank; a flip completes
 * when its frame has gone over the bus.
 *
 * Nothing here needs drm_dev_enter(). A commit touches only memory that lives as
 * long as the DRM device. The bus and the pins belong to the worker, which unbind
 * stops; from then on a submission has no effect, and nothing waits for one.
 */

#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "compat/drm.h"
#include "drm_ssd1306.h"

/* Above what the fastest oscillator makes of a single row. */
#define MAX_REFRESH_HZ	20000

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
static bool is_only_damage(const struct drm_crtc_state *crtc_state,
			   const struct drm_plane_state *old_state,
			   const struct drm_plane_state *state)
{
	const struct drm_pending_vblank_event *event = crtc_state->event;

	if (drm_atomic_crtc_needs_modeset(crtc_state) ||
	    (event && (event->base.file_priv || event->base.fence)))
		return false;

	return state && state->fb == old_state->fb &&
	       drm_rect_equals(&state->src, &old_state->src);
}

/*
 * Lighting a panel takes a third of a second. The console sets its mode during the
 * probe and under the console's lock, and resume restores one while other devices
 * wait. Neither needs to know when the picture shows.
 */
static bool is_probe_or_resume(struct ssd1306_device *oled, struct drm_atomic_commit *commit,
			       const struct drm_crtc_state *crtc_state, struct drm_framebuffer *fb)
{
	if (!crtc_state->active || !drm_atomic_crtc_needs_modeset(crtc_state))
		return false;

	return commit->duplicated || (READ_ONCE(oled->probing) && fb && ssd1306_fb_is_fbdev(fb));
}

/* The fbdev emulation sets a mode for its empty buffer, although nobody has drawn. */
static bool draws(const struct drm_plane_state *state)
{
	return state && state->fb && (!ssd1306_fb_is_fbdev(state->fb) || state->fb_damage_clips);
}

static void send_flip_event(struct drm_crtc *crtc, struct drm_crtc_state *state)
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
	struct drm_plane_state *old_plane = drm_atomic_get_old_plane_state(commit, crtc->primary);
	struct drm_plane_state *plane = drm_atomic_get_new_plane_state(commit, crtc->primary);
	struct ssd1306_device *oled = to_ssd1306(crtc->dev);
	bool awaited = !is_only_damage(state, old_plane, plane) &&
		       !is_probe_or_resume(oled, commit, state, plane ? plane->fb : NULL);
	unsigned long ticket;

	ticket = ssd1306_wanted_commit(&oled->flush, state->active, draws(plane), awaited);
	if (awaited)
		ssd1306_wait_frame(&oled->flush, ticket, oled->flipped_at);

	send_flip_event(crtc, state);
	if (awaited)
		oled->flipped_at = ktime_get();
}

static const struct drm_crtc_helper_funcs ssd1306_crtc_helper_funcs = {
	.mode_valid = ssd1306_crtc_mode_valid,
	.atomic_flush = ssd1306_crtc_atomic_flush,
};

static const struct drm_crtc_funcs ssd1306_crtc_funcs = {
	COMPAT_INITIAL_STATE(crtc),
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static int ssd1306_connector_get_modes(struct drm_connector *connector)
{
	struct ssd1306_device *oled = to_ssd1306(connector->dev);
	struct ssd1306_controls controls = ssd1306_wanted_controls(&oled->flush);
	const struct ssd1306_panel *panel = ssd1306_flush_panel(&oled->flush);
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
	COMPAT_INITIAL_STATE(connector),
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

static int init_pipeline(struct ssd1306_device *oled)
{
	struct drm_device *drm = &oled->drm;
	int err;

	err = ssd1306_plane_init(oled);
	if (err)
		return err;

	err = drm_crtc_init_with_planes(drm, &oled->crtc, &oled->plane, NULL, &ssd1306_crtc_funcs,
					NULL);
	if (err)
		return err;
	drm_crtc_helper_add(&oled->crtc, &ssd1306_crtc_helper_funcs);

	err = drmm_encoder_init(drm, &oled->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (err)
		return err;
	oled->encoder.possible_crtcs = drm_crtc_mask(&oled->crtc);

	/* The type that ssd130x has, so that the output keeps its name in users' settings. */
	err = drm_connector_init(drm, &oled->connector, &ssd1306_connector_funcs,
				 DRM_MODE_CONNECTOR_Unknown);
	if (err)
		return err;
	drm_connector_helper_add(&oled->connector, &ssd1306_connector_helper_funcs);
	/* It would be unknown until a client probes, and Plymouth takes that for absent. */
	oled->connector.status = connector_status_connected;

	return drm_connector_attach_encoder(&oled->connector, &oled->encoder);
}

static void ssd1306_drm_unregister(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/* The DRM device is unplugged when its parent is unbound. */
static int ssd1306_drm_register(struct ssd1306_device *oled)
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
	/* Without it, a big-endian kernel refuses ADDFB2. */
	drm->mode_config.quirk_addfb_prefer_host_byte_order = true;
	drm->mode_config.funcs = &ssd1306_mode_config_funcs;
	drm->mode_config.helper_private = &ssd1306_mode_config_helper_funcs;

	err = init_pipeline(oled);
	if (err)
		return err;

	/* This allocates the first states, and does not say if that failed. */
	drm_mode_config_reset(drm);
	if (!oled->plane.state || !oled->crtc.state || !oled->connector.state)
		return -ENOMEM;

	err = drm_dev_register(drm, 0);
	if (err) {
		/* A late failure leaves this set, and the cleanup would warn of each object. */
		drm->registered = false;
		return err;
	}

	return devm_add_action_or_reset(drm->dev, ssd1306_drm_unregister, drm);
}

/**
 * ssd1306_probe - drive the panel on a bus
 * @bus: must live until the device's later managed resources are released
 * @model: the match data
 *
 * Only the worker speaks to the chip, so this waits for nothing, and an absent panel
 * is no error.
 *
 * Return: 0, or an error that has been logged.
 */
int ssd1306_probe(struct ssd1306_bus *bus, const struct ssd1306_model *model)
{
	struct ssd1306_device *oled;
	int err;

	oled = devm_drm_dev_alloc(bus->dev, &ssd1306_drm_driver, struct ssd1306_device, drm);
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	err = ssd1306_device_init(oled, bus, model);
	if (err)
		return err;

	err = ssd1306_drm_register(oled);
	if (err)
		return dev_err_probe(bus->dev, err, "cannot register the DRM device\n");

	WRITE_ONCE(oled->probing, true);
	err = ssd1306_fbdev_setup(oled);
	WRITE_ONCE(oled->probing, false);

	return err;
}
EXPORT_SYMBOL_GPL(ssd1306_probe);

MODULE_DESCRIPTION("DRM driver for SSD1306 OLED panels and their relatives");
MODULE_LICENSE("GPL");
MODULE_VERSION(SSD1306_VERSION);
