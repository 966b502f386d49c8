// SPDX-License-Identifier: GPL-2.0-only
/*
 * Damage from /dev/fbN and the console, held back until the picture is whole.
 *
 * DRM's fbdev emulation reports each row, glyph or page as it is drawn. Half of a
 * picture can cost far more to send than all of it: a whole scroll is only a move of
 * the start line. So the drawing operations are replaced by ones that collect the
 * damage, and the emulation is told of it once, at the first of these moments:
 *
 * - drawing pauses;
 * - the client calls fsync() or FBIO_WAITFORVSYNC, or a write() finishes the last row;
 * - drawing returns to where it began, as a client that never pauses does;
 * - a deadline passes.
 */

#include <linux/fb.h>
#include <linux/pagemap.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_managed.h>
#include <drm/drm_rect.h>

#include "compat/fbdev.h"
#include "core/device/device.h"

#define DEADLINE_MS	250

/**
 * struct ssd1306_fbdev_damage - what has been drawn and not yet reported to DRM
 * @ops: the emulation's, but for those that draw
 * @info: the emulation's device; not to be used once @stopped is set
 * @work: waits for drawing to pause
 * @polling: @work is asking for the pages that a mapping has touched
 * @vsync_at: when FBIO_WAITFORVSYNC last returned; guarded by the lock of @info
 * @lock: guards the members below; the console draws with interrupts off
 * @held: around all that has been drawn; empty if nothing is held
 * @origin_x: where the first of that drawing began
 * @origin_y: its row
 * @began_at: when it began
 * @quiet_at: if nothing more is drawn, the picture is taken to be whole then
 * @stopped: the device is being unbound
 */
struct ssd1306_fbdev_damage {
	const struct fb_ops ops;
	struct fb_info *info;
	struct work_struct work;
	bool polling;
	ktime_t vsync_at;
	spinlock_t lock; /* see above */
	struct drm_rect held;
	int origin_x;
	int origin_y;
	ktime_t began_at;
	ktime_t quiet_at;
	bool stopped;
};

/**
 * struct drawing_timing - how one way of drawing spends its time
 * @pause_ms: it does not stop for so long within a picture
 * @period_ms: if it never pauses, it is shown no more often than this
 */
struct drawing_timing {
	unsigned int pause_ms;
	unsigned int period_ms;
};

static const struct drawing_timing console_timing = { .pause_ms = 10, .period_ms = 40 };
/* A script takes milliseconds between the parts of its picture. */
static const struct drawing_timing write_timing = { .pause_ms = 10, .period_ms = 15 };
/* Stores are noticed a timer tick or two late, which is most of a pause already. */
static const struct drawing_timing mapping_timing = { .pause_ms = 2, .period_ms = 15 };

static struct ssd1306_fbdev_damage *to_damage(struct fb_info *info)
{
	return container_of(info->fbops, struct ssd1306_fbdev_damage, ops);
}

static void report_held(struct ssd1306_fbdev_damage *damage)
{
	struct drm_rect *held = &damage->held;

	lockdep_assert_held(&damage->lock);

	if (!drm_rect_visible(held))
		return;

	drm_fb_helper_damage_area(damage->info, held->x1, held->y1, drm_rect_width(held),
				  drm_rect_height(held));
	*held = (struct drm_rect){ };
}

/*
 * All that fsync() does for this device is to run the deferred I/O early, if it is
 * pending. So keep it pending for as long as damage is held.
 */
static void listen_for_fsync(struct ssd1306_fbdev_damage *damage)
{
	schedule_delayed_work(&damage->info->deferred_work, damage->info->fbdefio->delay);
}

static void extend_held(struct ssd1306_fbdev_damage *damage, const struct drm_rect *rect,
			const struct drawing_timing *timing)
{
	struct drm_rect *held = &damage->held;
	ktime_t now = ktime_get();

	if (rect->x1 <= damage->origin_x && damage->origin_x < rect->x2 &&
	    rect->y1 <= damage->origin_y && damage->origin_y < rect->y2 &&
	    ktime_after(now, ktime_add_ms(damage->began_at, timing->period_ms)))
		report_held(damage);

	if (!drm_rect_visible(held)) {
		*held = *rect;
		damage->origin_x = rect->x1;
		damage->origin_y = rect->y1;
		damage->began_at = now;
	}

	held->x1 = min(held->x1, rect->x1);
	held->y1 = min(held->y1, rect->y1);
	held->x2 = max(held->x2, rect->x2);
	held->y2 = max(held->y2, rect->y2);
	damage->quiet_at = ktime_add_ms(now, timing->pause_ms);
}

/* Notes that @rect, which may be empty, has been drawn, and whether that is the @last. */
static void add_damage(struct fb_info *info, struct drm_rect rect,
		       const struct drawing_timing *timing, bool last)
{
	struct drm_rect all = { .x2 = info->var.xres_virtual, .y2 = info->var.yres_virtual };
	struct ssd1306_fbdev_damage *damage = to_damage(info);
	unsigned long flags;

	/* No work would run, and this very lock may be held. */
	if (oops_in_progress)
		return;

	spin_lock_irqsave(&damage->lock, flags);
	if (!damage->stopped && drm_rect_intersect(&rect, &all))
		extend_held(damage, &rect, timing);

	if (last) {
		report_held(damage);
	} else if (drm_rect_visible(&damage->held)) {
		queue_work(system_long_wq, &damage->work);
		listen_for_fsync(damage);
	}
	spin_unlock_irqrestore(&damage->lock, flags);
}

/* Reports the held damage if its time has come, and else returns that time. 0 if none is held. */
static ktime_t report_if_paused(struct ssd1306_fbdev_damage *damage)
{
	ktime_t report_at = 0;

	spin_lock_irq(&damage->lock);
	if (drm_rect_visible(&damage->held))
		report_at = min(damage->quiet_at, ktime_add_ms(damage->began_at, DEADLINE_MS));

	if (report_at && !ktime_before(ktime_get(), report_at)) {
		report_held(damage);
		report_at = 0;
	}
	spin_unlock_irq(&damage->lock);

	return report_at;
}

/* Stores to a mapping count as drawing only once they have been collected. */
static void collect_stores(struct ssd1306_fbdev_damage *damage)
{
	WRITE_ONCE(damage->polling, true);
	flush_delayed_work(&damage->info->deferred_work);
	WRITE_ONCE(damage->polling, false);
}

static void ssd1306_fbdev_damage_work(struct work_struct *work)
{
	struct ssd1306_fbdev_damage *damage = container_of(work, typeof(*damage), work);
	ktime_t report_at;

	while ((report_at = report_if_paused(damage))) {
		ssd1306_sleep_until(report_at);
		collect_stores(damage);
	}
}

/* The pixels that hold the bytes from @start up to @end. Several rows are taken whole. */
static struct drm_rect rect_of_bytes(const struct fb_info *info, u32 start, u32 end)
{
	u32 pitch = info->fix.line_length, bits = info->var.bits_per_pixel;
	struct drm_rect rect = {
		.x2 = info->var.xres_virtual,
		.y1 = start / pitch,
		.y2 = DIV_ROUND_UP(end, pitch),
	};

	if (drm_rect_height(&rect) == 1) {
		rect.x1 = (start - rect.y1 * pitch) * 8 / bits;
		rect.x2 = DIV_ROUND_UP((end - rect.y1 * pitch) * 8, bits);
	}

	return rect;
}

/* Whether a write() from @start up to @end finishes a picture that was drawn downwards. */
static bool ends_picture(struct fb_info *info, u32 start, u32 end)
{
	u32 pitch = info->fix.line_length, size = info->var.yres * pitch;

	if (end % size)
		return false;

	/* A client that draws upwards begins with the last row. */
	return end - start >= size || READ_ONCE(to_damage(info)->held.y2);
}

static ssize_t ssd1306_fbdev_write(struct fb_info *info, const char __user *buffer, size_t count,
				   loff_t *position)
{
	u32 start = *position, size = info->screen_size ?: info->fix.smem_len;
	ssize_t written;

	/*
	 * Ask only for what can succeed, so that the result tells all that has changed.
	 * fb_sys_write() clears the pixels that it cannot read, and may give an error for
	 * a write that is too long after it has stored the part that fits.
	 */
	if (count && *position < size) {
		count = min_t(size_t, count, size - start);
		count -= fault_in_readable(buffer, count);
		if (!count)
			return -EFAULT;
	}

	written = fb_sys_write(info, buffer, count, position);
	if (written > 0)
		add_damage(info, rect_of_bytes(info, start, start + written), &write_timing,
			   ends_picture(info, start, start + written));

	return written;
}

static void add_console_damage(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	add_damage(info, (struct drm_rect){ x, y, x + width, y + height }, &console_timing, false);
}

static void ssd1306_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	sys_fillrect(info, rect);
	add_console_damage(info, rect->dx, rect->dy, rect->width, rect->height);
}

static void ssd1306_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	add_console_damage(info, area->dx, area->dy, area->width, area->height);
}

static void ssd1306_fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	sys_imageblit(info, image);
	add_console_damage(info, image->dx, image->dy, image->width, image->height);
}

/* The deferred I/O is run by its timer, by our work, or by fsync(). */
static bool run_by_fsync(struct fb_info *info)
{
	return compat_deferred_io_is_early(info) && !READ_ONCE(to_damage(info)->polling);
}

/* Runs with the @pages that a mapping has touched, if any. */
static void ssd1306_fbdev_deferred_io(struct fb_info *info, struct list_head *pages)
{
	bool synced = run_by_fsync(info);
	struct fb_deferred_io_pageref *page;
	u32 start = U32_MAX, end = 0;
	struct drm_rect rect = { };

	list_for_each_entry(page, pages, list) {
		start = min_t(u32, start, page->offset);
		end = max_t(u32, end, page->offset + PAGE_SIZE);
	}
	if (start < end)
		rect = rect_of_bytes(info, start, end);

	add_damage(info, rect, &mapping_timing, synced);
}

/*
 * FBIO_WAITFORVSYNC is to /dev/fbN what a flip is to DRM. The emulation has no other
 * ioctl, and without a vblank it would return from this one at once.
 */
static int ssd1306_fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long arg)
{
	struct ssd1306_fbdev_damage *damage = to_damage(info);
	struct drm_fb_helper *helper = info->par;
	struct ssd1306_flush *flush = &to_ssd1306(helper->dev)->flush;

	if (command != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	collect_stores(damage);
	add_damage(info, (struct drm_rect){ }, NULL, true);
	flush_work(&helper->damage_work);
	ssd1306_wait_frame(flush, ssd1306_newest_ticket(flush), damage->vsync_at);
	damage->vsync_at = ktime_get();

	return 0;
}

/* For 32-bit programs on a 64-bit kernel. Here fbdev does not take the lock. */
static int ssd1306_fbdev_compat_ioctl(struct fb_info *info, unsigned int command,
				      unsigned long arg)
{
	int err;

	lock_fb_info(info);
	err = ssd1306_fbdev_ioctl(info, command, arg);
	unlock_fb_info(info);

	return err;
}

static void ssd1306_fbdev_damage_stop(void *data)
{
	struct ssd1306_fbdev_damage *damage = data;

	spin_lock_irq(&damage->lock);
	damage->stopped = true;
	damage->held = (struct drm_rect){ };
	spin_unlock_irq(&damage->lock);

	cancel_work_sync(&damage->work);
}

static void override_ops(struct fb_ops *ops, const struct fb_ops *emulation)
{
	*ops = *emulation;
	ops->fb_write = ssd1306_fbdev_write;
	ops->fb_fillrect = ssd1306_fbdev_fillrect;
	ops->fb_copyarea = ssd1306_fbdev_copyarea;
	ops->fb_imageblit = ssd1306_fbdev_imageblit;
	ops->fb_ioctl = ssd1306_fbdev_ioctl;
	ops->fb_compat_ioctl = ssd1306_fbdev_compat_ioctl;
}

/* To follow the DRM device's registration, so that unbind stops this before @info can go. */
int ssd1306_fbdev_damage_init(struct drm_device *drm, struct fb_info *info)
{
	struct ssd1306_fbdev_damage *damage = drmm_kzalloc(drm, sizeof(*damage), GFP_KERNEL);
	int err;

	if (!damage)
		return -ENOMEM;

	damage->info = info;
	spin_lock_init(&damage->lock);
	INIT_WORK(&damage->work, ssd1306_fbdev_damage_work);
	err = compat_unshare_deferred_io(drm, info) ?:
	      devm_add_action_or_reset(drm->dev, ssd1306_fbdev_damage_stop, damage);
	if (err)
		return err;

	override_ops((void *)&damage->ops, info->fbops);
	compat_replace_fb_hooks(info, &damage->ops, ssd1306_fbdev_deferred_io);

	return 0;
}
