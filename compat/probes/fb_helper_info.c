// SPDX-License-Identifier: GPL-2.0-only
/* Called fbdev before 6.2. */

#include <drm/drm_fb_helper.h>

static_assert(offsetof(struct drm_fb_helper, info));
