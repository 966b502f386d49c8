// SPDX-License-Identifier: GPL-2.0-only
/* What this driver adds to DRM's fbdev emulation. */

#include <linux/console.h>
#include <linux/delay.h>
#include <linux/fb.h>
#include <linux/module.h>

#include <drm/drm_client.h>
#include <drm/drm_managed.h>

#include "compat/drm.h"
#include "device/fbdev.h"

#define CONSOLE_PATIENCE_MS	40
#define CONSOLE_POLL_US		500

static unsigned int fbdev_bpp = 32;

static int fbdev_bpp_set(const char *text, const struct kernel_param *param)
{
	unsigned int bpp;

	if (kstrtouint(text, 0, &bpp) || (bpp > 1 && bpp != 16 && bpp != 32)) {
		pr_err("ssd1306: fbdev_bpp is \"%s\", but must be 0, 1, 16 or 32\n", text);
		return -EINVAL;
	}

	return param_set_uint(text, param);
}

static const struct kernel_param_ops fbdev_bpp_ops = {
	.set = fbdev_bpp_set,
	.get = param_get_uint,
};
module_param_cb(fbdev_bpp, &fbdev_bpp_ops, &fbdev_bpp, 0444);
MODULE_PARM_DESC(fbdev_bpp, "Bits a pixel of /dev/fbN: 32 (default), 16, 1, or 0 for no /dev/fbN");

bool ssd1306_fbdev_is_mono(void)
{
	return fbdev_bpp == 1;
}

static bool more_damage_follows(struct drm_fb_helper *helper)
{
	struct drm_clip_rect *clip = &helper->damage_clip;
	bool follows;

	spin_lock_irq(&helper->damage_lock);
	follows = clip->x1 < clip->x2 && clip->y1 < clip->y2;
	spin_unlock_irq(&helper->damage_lock);

	return follows && work_pending(&helper->damage_work);
}

/**
 * ssd1306_fbdev_gather - keep half-drawn console pictures off the bus
 * @fb: the emulation's framebuffer
 * @held: damage from earlier calls
 * @clip: new damage; on return, all that is to be passed on
 *
 * fbcon scrolls by redrawing line after line, and the emulation's worker reports
 * damage meanwhile. Half of a scroll costs far more to send than the whole, which
 * is a move of the start line. The console's lock is polled and not taken, since
 * its holder may be waiting for that worker.
 *
 * Return: false if the damage is held, because the worker is about to run again.
 */
bool ssd1306_fbdev_gather(struct drm_framebuffer *fb, struct ssd1306_console_damage *held,
			  struct drm_clip_rect *clip)
{
	if (held->deadline) {
		clip->x1 = min(clip->x1, held->clip.x1);
		clip->y1 = min(clip->y1, held->clip.y1);
		clip->x2 = max(clip->x2, held->clip.x2);
		clip->y2 = max(clip->y2, held->clip.y2);
	} else {
		held->deadline = ktime_add_ms(ktime_get(), CONSOLE_PATIENCE_MS);
	}

	while (ktime_before(ktime_get(), held->deadline)) {
		if (is_console_locked()) {
			usleep_range(CONSOLE_POLL_US, 2 * CONSOLE_POLL_US);
			continue;
		}
		if (!more_damage_follows(fb->dev->fb_helper))
			break;

		held->clip = *clip;
		return false;
	}

	held->deadline = 0;

	return true;
}

/* The emulation's own; they are the same for every panel. */
static const struct fb_ops *emulation_ops;

/*
 * The emulation takes a write that lies within one row and reaches its end for
 * no damage at all, so a picture written row by row would never show.
 */
static ssize_t write_rows(struct fb_info *info, const char __user *buffer, size_t count,
			  loff_t *position)
{
	ssize_t written = emulation_ops->fb_write(info, buffer, count, position);
	u32 pitch = info->fix.line_length;
	u32 end = *position;

	if (written > 0 && written <= pitch && end % pitch == 0) {
		struct fb_copyarea row = {
			.sy = end / pitch - 1,
			.dy = end / pitch - 1,
			.width = info->var.xres,
			.height = 1,
		};

		emulation_ops->fb_copyarea(info, &row);
	}

	return written;
}

static void mend_ops(struct fb_ops *copy, const struct fb_ops *original)
{
	WRITE_ONCE(emulation_ops, original);
	*copy = *original;
	copy->fb_write = write_rows;
}

static void mend_row_writes(struct drm_device *drm, struct fb_info *info)
{
	void *copy = drmm_kmalloc(drm, sizeof(*info->fbops), GFP_KERNEL);

	if (!copy)
		return;

	mend_ops(copy, info->fbops);
	/* The device is registered, so a reader must find the copy complete. */
	smp_store_release(&info->fbops, copy);
}

void ssd1306_fbdev_setup(struct drm_device *drm)
{
	struct drm_fb_helper *helper;
	struct fb_info *info;

	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || !fbdev_bpp)
		return;

	drm_client_setup_with_color_mode(drm, fbdev_bpp);
	helper = drm->fb_helper;
	info = helper ? compat_fb_helper_info(helper) : NULL;
	if (!info)
		return;

	mend_row_writes(drm, info);
	if (ssd1306_fbdev_is_mono())
		info->fix.visual = FB_VISUAL_MONO10;

	/* Only fbcon would set a mode; without one, a write to /dev/fbN shows nothing. */
	drm_client_modeset_commit(&helper->client);
}
