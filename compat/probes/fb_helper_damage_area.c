// SPDX-License-Identifier: GPL-2.0-only
/* Since 6.5. */

#include <drm/drm_fb_helper.h>

static void *probe = drm_fb_helper_damage_area;
