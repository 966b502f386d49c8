// SPDX-License-Identifier: GPL-2.0-only
/* The plane: from a commit's damage to the wanted picture. */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "compat/drm.h"
#include "core/device/device.h"

static const u32 ssd1306_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_XBGR8888,
	DRM_FORMAT_ABGR8888,
	DRM_FORMAT_RGB565,
#ifdef __BIG_ENDIAN
	DRM_FORMAT_HOST_XRGB8888,
	DRM_FORMAT_HOST_ARGB8888,
	DRM_FORMAT_HOST_RGB565,
#endif
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
	/* Last, and offered only when fbdev emulation needs it for 1 bpp. */
	DRM_FORMAT_C1,
};

static int ssd1306_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);

	return drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

static void convert_damage(struct ssd1306_device *oled, struct drm_plane_state *old_state,
			   struct drm_plane_state *state, void *pixels)
{
	struct ssd1306_source source = ssd1306_fb_source(state, pixels);
	struct ssd1306_canvas *canvas = &oled->canvas;
	int budget = canvas->width * canvas->height;
	struct drm_rect clip, bounds = ssd1306_canvas_rect(canvas);
	struct drm_atomic_helper_damage_iter iter;

	/* Damage is relative to the last frame, and a plane that was off has left none. */
	if (!old_state->visible) {
		ssd1306_canvas_draw(canvas, &source, &bounds);
		ssd1306_want_picture(&oled->flush, canvas, &bounds);
		return;
	}

	if (!drm_atomic_helper_damage_merged(old_state, state, &bounds) ||
	    !ssd1306_canvas_clip(canvas, &source, &bounds))
		return;

	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		/* However many clips overlap, no pixel need be converted many times. */
		if (budget < 0) {
			ssd1306_canvas_draw(canvas, &source, &bounds);
			break;
		}
		if (ssd1306_canvas_clip(canvas, &source, &clip)) {
			ssd1306_canvas_draw(canvas, &source, &clip);
			budget -= drm_rect_width(&clip) * drm_rect_height(&clip);
		}
	}
	ssd1306_want_picture(&oled->flush, canvas, &bounds);
}

static void ssd1306_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(commit, plane);
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	const struct iosys_map *map = &to_drm_shadow_plane_state(state)->data[0];
	struct ssd1306_device *oled = to_ssd1306(plane->dev);
	struct drm_rect all = ssd1306_canvas_rect(&oled->canvas);

	if (!state->visible) {
		mutex_lock(&oled->lock);
		ssd1306_canvas_clear(&oled->canvas);
		ssd1306_want_picture(&oled->flush, &oled->canvas, &all);
		mutex_unlock(&oled->lock);
		return;
	}

	if (map->is_iomem || drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE))
		return;

	mutex_lock(&oled->lock);
	convert_damage(oled, old_state, state, map->vaddr);
	mutex_unlock(&oled->lock);

	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);
}

static const struct drm_plane_helper_funcs ssd1306_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = ssd1306_plane_atomic_check,
	.atomic_update = ssd1306_plane_atomic_update,
};

static const struct drm_plane_funcs ssd1306_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int ssd1306_plane_init(struct ssd1306_device *oled)
{
	unsigned int formats = ARRAY_SIZE(ssd1306_formats) - !ssd1306_fbdev_is_mono();
	struct drm_plane *plane = &oled->plane;
	int err;

	err = drm_universal_plane_init(&oled->drm, plane, 0, &ssd1306_plane_funcs, ssd1306_formats,
				       formats, NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (err)
		return err;

	drm_plane_helper_add(plane, &ssd1306_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
}
