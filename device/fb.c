// SPDX-License-Identifier: GPL-2.0-only
/*
 * Framebuffers that stay mapped from their first frame on. The shadow-plane
 * helpers map a whole buffer for each commit, so that a frame would cost in
 * proportion to the framebuffer rather than to the panel.
 */

#include <linux/iosys-map.h>
#include <linux/slab.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "compat/drm.h"
#include "compat/shmem.h"
#include "device/fb.h"
#include "device/fbdev.h"

struct ssd1306_fb {
	struct drm_framebuffer base; /* first, since drm_gem_fb_destroy() frees it */
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	struct ssd1306_console_damage console_damage;
};

static struct ssd1306_fb *to_ssd1306_fb(struct drm_framebuffer *fb)
{
	return container_of(fb, struct ssd1306_fb, base);
}

/* The lock of the device's only plane keeps callers apart. */
int ssd1306_fb_map(struct drm_framebuffer *fb)
{
	struct iosys_map *map = to_ssd1306_fb(fb)->map;

	if (iosys_map_is_null(map)) {
		int err = drm_gem_fb_vmap(fb, map, NULL);

		if (err) {
			iosys_map_clear(map);
			return err;
		}
	}

	if (map->is_iomem) {
		drm_dbg_kms(fb->dev, "[FB:%d] is in I/O memory\n", fb->base.id);
		return -EINVAL;
	}

	return 0;
}

const u8 *ssd1306_fb_pixels(struct drm_framebuffer *fb)
{
	return to_ssd1306_fb(fb)->map[0].vaddr + fb->offsets[0];
}

static void ssd1306_fb_destroy(struct drm_framebuffer *fb)
{
	struct iosys_map *map = to_ssd1306_fb(fb)->map;

	if (!iosys_map_is_null(map))
		compat_shmem_reclaim_pages(fb->obj[0]);
	drm_gem_fb_vunmap(fb, map);
	drm_gem_fb_destroy(fb);
}

static int ssd1306_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			    unsigned int color, struct drm_clip_rect *clips, unsigned int count)
{
	if (!file && count == 1 && ssd1306_is_fbdev(fb) &&
	    !ssd1306_fbdev_gather(fb, &to_ssd1306_fb(fb)->console_damage, clips))
		return 0;

	return drm_atomic_helper_dirtyfb(fb, file, flags, color, clips, count);
}

static const struct drm_framebuffer_funcs ssd1306_fb_funcs = {
	.destroy = ssd1306_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = ssd1306_fb_dirty,
};

static struct drm_framebuffer *ssd1306_fb_create(struct drm_device *drm, struct drm_file *file,
						 const struct drm_format_info *info,
						 const struct drm_mode_fb_cmd2 *request)
{
	struct ssd1306_fb *fb;
	int err;

	fb = kzalloc(sizeof(*fb), GFP_KERNEL);
	if (!fb)
		return ERR_PTR(-ENOMEM);

	err = drm_gem_fb_init_with_funcs(drm, &fb->base, file, info, request, &ssd1306_fb_funcs);
	if (err) {
		kfree(fb);
		return ERR_PTR(err);
	}

	return &fb->base;
}

COMPAT_DEFINE_FB_CREATE(ssd1306_fb_create);

const struct drm_mode_config_funcs ssd1306_mode_config_funcs = {
	.fb_create = compat_fb_create(ssd1306_fb_create),
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};
