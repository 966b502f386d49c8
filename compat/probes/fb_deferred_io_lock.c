// SPDX-License-Identifier: GPL-2.0-only
/* Stable kernels have moved it out of reach. */

#include <linux/fb.h>

#ifndef CONTROL
static_assert(offsetof(struct fb_deferred_io, lock));
#endif
