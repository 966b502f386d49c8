// SPDX-License-Identifier: GPL-2.0-only
/* Called <drm/drm_fb_helper.h> before 7.4. */

#if !defined(CONTROL) && !__has_include("drm/clients/drm_fbdev_helper.h")
#error absent
#endif
