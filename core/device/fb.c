// SPDX-License-Identifier: GPL-2.0-only
/*
 * Framebuffers: their pixels, which stay mapped, and their damage.
 *
 * DRM's shadow-plane helpers map a whole framebuffer for each commit, so that a frame
 * would cost in proportion to the framebuffer rather than to the panel. Mappings are
 * counted, so one that lasts makes theirs free. But where the data cache can hold one
 * byte under two addresses, only mapping anew keeps us from reading old pixels.
 */

#include <linux/highmem.h>
#include <linux/iosys-map.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "compat/cache.h"
#include "compat/drm.h"
#include "compat/shmem.h"
#include "core/device/device.h"

static bool aliasing_cache;
module_param(aliasing_cache, bool, 0644);
MODULE_PARM_DESC(aliasing_cache, "Take the data cache to alias, even if the kernel does not say so");

struct ssd1306_fb {
	struct drm_framebuffer base; /* first, since drm_gem_fb_destroy() frees it */
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	bool is_fbdev;
};

static struct ssd1306_fb *to_ssd1306_fb(struct drm_framebuffer *fb)
{
	return container_of(fb, struct ssd1306_fb, base);
}

static int keep_mapped(struct ssd1306_fb *fb)
{
	int err = drm_gem_fb_vmap(&fb->base, fb->map, NULL);

	if (err) {
		iosys_map_clear(fb->map);
		return err;
	}

	if (fb->map->is_iomem) {
		drm_dbg_kms(fb->base.dev, "[FB:%d] is in I/O memory\n", fb->base.base.id);
		return -EINVAL;
	}

	return 0;
}

/* Whether it is the one behind /dev/fbN and the console. */
bool ssd1306_fb_is_fbdev(struct drm_framebuffer *fb)
{
	return to_ssd1306_fb(fb)->is_fbdev;
}

/* /dev/fbN holds pixels in the host's byte order, but older kernels label them little-endian. */
static u32 true_format(struct drm_framebuffer *fb)
{
	u32 format = fb->format->format;

	if (ssd1306_fb_is_fbdev(fb) && format == DRM_FORMAT_XRGB8888)
		return DRM_FORMAT_HOST_XRGB8888;
	if (ssd1306_fb_is_fbdev(fb) && format == DRM_FORMAT_RGB565)
		return DRM_FORMAT_HOST_RGB565;

	return format;
}

/* What a plane in @state shows, ready to be read from where its framebuffer is mapped. */
struct ssd1306_source ssd1306_fb_source(const struct drm_plane_state *state, void *pixels)
{
	struct drm_framebuffer *fb = state->fb;

	/* This one is never mapped anew, which would flush a cache that aliases. */
	if (ssd1306_fb_is_fbdev(fb))
		flush_kernel_vmap_range(pixels, fb->height * fb->pitches[0]);

	return (struct ssd1306_source){
		.pixels = pixels,
		.pitch = fb->pitches[0],
		.format = true_format(fb),
		/* As the console draws it. */
		.lsb_first = ssd1306_fb_is_fbdev(fb) && !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN),
		.x = state->src.x1 >> 16,
		.y = state->src.y1 >> 16,
	};
}

static bool is_showing(const struct drm_plane_state *state, const struct drm_framebuffer *fb)
{
	return state->fb == fb && state->visible &&
	       (!state->commit || completion_done(&state->commit->hw_done));
}

static void show_damage(struct ssd1306_device *oled, const struct drm_clip_rect *clip, void *pixels)
{
	struct ssd1306_source source = ssd1306_fb_source(oled->plane.state, pixels);
	struct drm_rect rect = { clip->x1, clip->y1, clip->x2, clip->y2 };

	if (!ssd1306_canvas_clip(&oled->canvas, &source, &rect))
		return;

	mutex_lock(&oled->lock);
	ssd1306_canvas_draw(&oled->canvas, &source, &rect);
	ssd1306_want_picture(&oled->flush, &oled->canvas, &rect);
	mutex_unlock(&oled->lock);
	ssd1306_wanted_commit_damage(&oled->flush);
}

/*
 * Drawing on /dev/fbN or the console changes no state. While their buffer is showing it
 * therefore needs no commit, and is spared the cost of one.
 */
static int ssd1306_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			    unsigned int color, struct drm_clip_rect *clips, unsigned int count)
{
	struct ssd1306_device *oled = to_ssd1306(fb->dev);
	bool showing = false;

	if (!file && count == 1 && ssd1306_fb_is_fbdev(fb)) {
		drm_modeset_lock(&oled->plane.mutex, NULL);
		showing = is_showing(oled->plane.state, fb);
		if (showing)
			show_damage(oled, clips, to_ssd1306_fb(fb)->map->vaddr);
		drm_modeset_unlock(&oled->plane.mutex);
	}

	return showing ? 0 : drm_atomic_helper_dirtyfb(fb, file, flags, color, clips, count);
}

static void ssd1306_fb_destroy(struct drm_framebuffer *fb)
{
	struct iosys_map *map = to_ssd1306_fb(fb)->map;

	if (!iosys_map_is_null(map))
		compat_shmem_reclaim_pages(fb->obj[0]);
	drm_gem_fb_vunmap(fb, map);
	drm_gem_fb_destroy(fb);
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

	/* A client within the kernel has no open file. */
	fb->is_fbdev = !file->filp;

	/* ssd1306_fb_destroy() needs its pages to be pinned, whatever the cache. */
	if (fb->is_fbdev || !(READ_ONCE(aliasing_cache) || cpu_dcache_is_aliasing()))
		err = keep_mapped(fb);
	if (err) {
		drm_framebuffer_put(&fb->base);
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
