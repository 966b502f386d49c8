/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The fbdev emulation's damage and deferred I/O, as the newest kernel has them, and the
 * two things that we need of them for which no kernel has an interface.
 */

#ifndef COMPAT_FBDEV_H
#define COMPAT_FBDEV_H

#include <linux/fb.h>

#include <drm/drm_managed.h>

#include "compat/fb_helper.h"
#include "detected.h"

#ifndef HAVE_FB_HELPER_DAMAGE_AREA
/*
 * Older kernels export only the handler for touched pages, so name two that span the
 * rows. It loses damage that lies within the last row, so begin a row earlier.
 */
static inline void drm_fb_helper_damage_area(struct fb_info *info, u32 x, u32 y, u32 width,
					     u32 height)
{
	unsigned long start = (y ? y - 1 : 0) * info->fix.line_length;
	unsigned long end = (y + height) * info->fix.line_length;
	struct fb_deferred_io_pageref first = { .offset = start };
	struct fb_deferred_io_pageref last = { .offset = max(end, start + PAGE_SIZE) - PAGE_SIZE };
	LIST_HEAD(pages);

	list_add_tail(&first.list, &pages);
	list_add_tail(&last.list, &pages);
	drm_fb_helper_deferred_io(info, &pages);
}
#endif

/* Gives @info a struct fb_deferred_io of its own, which may then be changed. */
static inline int compat_unshare_deferred_io(struct drm_device *drm, struct fb_info *info)
{
#ifndef HAVE_FB_HELPER_FBDEFIO
	struct fb_deferred_io *own = drmm_kzalloc(drm, sizeof(*own), GFP_KERNEL);

	if (!own)
		return -ENOMEM;

	own->delay = info->fbdefio->delay;
	own->deferred_io = info->fbdefio->deferred_io;
	INIT_LIST_HEAD(&own->pagereflist);
#ifdef HAVE_FB_DEFERRED_IO_LOCK
	mutex_init(&own->lock);
#endif

	lock_fb_info(info);
	flush_delayed_work(&info->deferred_work);
#ifdef HAVE_FB_DEFERRED_IO_OPEN_COUNT
	/* Each open file holds a reference, and so does the registration. */
	own->open_count = refcount_read(&info->count) - 1;
	info->fbdefio->open_count -= own->open_count;
#endif
	info->fbdefio = own;
	unlock_fb_info(info);
#endif
	return 0;
}

/*
 * Puts our hooks in place of the emulation's, which report each glyph or row at once, wait
 * 50 ms for a mapping, and cannot pace FBIO_WAITFORVSYNC without a vblank. Before 6.13 a
 * driver has no say in them. Since then it can write its own drm_driver.fbdev_probe, but
 * the shmem emulation's hooks are private, so it would have to copy all of that.
 */
static inline void compat_replace_fb_hooks(struct fb_info *info, const struct fb_ops *ops,
					   void (*deferred_io)(struct fb_info *info,
							       struct list_head *pages))
{
	/* The device is in use already, so a caller must find @ops complete. */
	smp_store_release(&info->fbops, ops);
	/* The same holds for all that @deferred_io uses. */
	smp_store_release(&info->fbdefio->deferred_io, deferred_io);
	/* With no delay at all, a page could be protected again before the store is retried. */
	WRITE_ONCE(info->fbdefio->delay, 1);
}

/*
 * For the deferred I/O to tell that it has been flushed, and not run by its timer. That is
 * the only trace of fsync(): fbdev has no hook for it, and keeps the file's operations.
 */
static inline bool compat_deferred_io_is_early(struct fb_info *info)
{
	/* A timer fires only after the tick that it is set for. */
	bool early = time_before_eq(jiffies, READ_ONCE(info->deferred_work.timer.expires));

	/* If drawing has set the timer again meanwhile, that tick is the next run's. */
	return early && !delayed_work_pending(&info->deferred_work);
}

#endif
