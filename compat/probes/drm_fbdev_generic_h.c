// SPDX-License-Identifier: GPL-2.0-only
/* From 6.2 to 6.10. */

#if !defined(CONTROL) && !__has_include("drm/drm_fbdev_generic.h")
#error absent
#endif
