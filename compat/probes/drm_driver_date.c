// SPDX-License-Identifier: GPL-2.0-only
/* Required in 6.1, gone in 6.14. */

#include <drm/drm_drv.h>

static_assert(sizeof(struct drm_driver));

#ifndef CONTROL
static_assert(offsetof(struct drm_driver, date));
#endif
