// SPDX-License-Identifier: GPL-2.0-only
/* From 6.11 to 6.12. */

#if __has_include("drm/drm_fbdev_shmem.h")
#include <drm/drm_fbdev_shmem.h>
#endif

#ifndef CONTROL
static void *probe = drm_fbdev_shmem_setup;
#endif
