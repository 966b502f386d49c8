// SPDX-License-Identifier: GPL-2.0-only
/* Since 6.5. */

#include "fb_helper.h"

#ifndef CONTROL
static void *probe = drm_fb_helper_damage_area;
#endif
