/* SPDX-License-Identifier: GPL-2.0-only */
/* compat/fb_helper.h for probes, which come before detected.h. */

#if __has_include("drm/clients/drm_fbdev_helper.h")
#include <drm/clients/drm_fbdev_helper.h>
#else
#include <drm/drm_fb_helper.h>
#endif

static_assert(sizeof(struct drm_fb_helper));
