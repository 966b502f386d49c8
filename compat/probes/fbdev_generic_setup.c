// SPDX-License-Identifier: GPL-2.0-only
/* Until 6.10. */

#include "fb_helper.h"
#if __has_include("drm/drm_fbdev_generic.h")
#include <drm/drm_fbdev_generic.h>
#endif

#ifndef CONTROL
static void *probe = drm_fbdev_generic_setup;
#endif
