// SPDX-License-Identifier: GPL-2.0-only
/* Stable kernels have gained it. */

#include <linux/fb.h>

#ifndef CONTROL
static_assert(offsetof(struct fb_deferred_io, open_count));
#endif
