// SPDX-License-Identifier: GPL-2.0-only
/* From 6.11 to 6.12. */

#include <linux/build_bug.h>

#include <drm/drm_fbdev_shmem.h>

static_assert(sizeof(&drm_fbdev_shmem_setup));
