// SPDX-License-Identifier: GPL-2.0-only
/* Before 6.3, all devices of the emulation share one struct fb_deferred_io. */

#include "fb_helper.h"

#ifndef CONTROL
static_assert(offsetof(struct drm_fb_helper, fbdefio));
#endif
