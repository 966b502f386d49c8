// SPDX-License-Identifier: GPL-2.0-only
/* Called fbdev before 6.2. */

#include "fb_helper.h"

#ifndef CONTROL
static_assert(offsetof(struct drm_fb_helper, info));
#endif
