// SPDX-License-Identifier: GPL-2.0-only
/* Since 6.17 the core looks up a new framebuffer's format. */

#include <linux/stddef.h>

#include <drm/drm_gem_framebuffer_helper.h>

static void *declared = drm_gem_fb_init_with_funcs;

#ifndef CONTROL
static int probe(void)
{
	return drm_gem_fb_init_with_funcs(NULL, NULL, NULL, NULL, NULL, NULL);
}
#endif
