// SPDX-License-Identifier: GPL-2.0-only
/* From 6.11 to 6.12. */

#include <drm/drm_fbdev_shmem.h>

static void *probe = drm_fbdev_shmem_setup;
