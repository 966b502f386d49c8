// SPDX-License-Identifier: GPL-2.0-only
/* Since 6.13 a driver names its fbdev emulation in struct drm_driver. */

#include <drm/drm_drv.h>
#if __has_include("drm/drm_fbdev_shmem.h")
#include <drm/drm_fbdev_shmem.h>
#endif

#ifndef CONTROL
static const struct drm_driver probe = { DRM_FBDEV_SHMEM_DRIVER_OPS };
#endif
