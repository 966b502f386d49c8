// SPDX-License-Identifier: GPL-2.0-only
/* Before 6.3, all devices of the emulation share one struct fb_deferred_io. */

#include <drm/drm_fb_helper.h>

static_assert(offsetof(struct drm_fb_helper, fbdefio));
