// SPDX-License-Identifier: GPL-2.0-only
/* From 6.2 to 6.10. */

#include <drm/drm_fbdev_generic.h>
