// SPDX-License-Identifier: GPL-2.0-only
/* 7.2 renamed struct drm_atomic_state. */

#include <drm/drm_atomic.h>

#ifndef CONTROL
static_assert(sizeof(struct drm_atomic_commit));
#endif
