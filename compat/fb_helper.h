/* SPDX-License-Identifier: GPL-2.0-only */
/* The helpers of the fbdev emulation, wherever this kernel has them. */

#ifndef COMPAT_FB_HELPER_H
#define COMPAT_FB_HELPER_H

#include "detected.h"

#ifdef HAVE_DRM_FBDEV_HELPER_H
#include <drm/clients/drm_fbdev_helper.h>
#else
#include <drm/drm_fb_helper.h>
#endif

#endif
