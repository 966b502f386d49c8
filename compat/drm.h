/* SPDX-License-Identifier: GPL-2.0-only */
/* DRM as the newest kernel has it. Include this after all other DRM headers. */

#ifndef COMPAT_DRM_H
#define COMPAT_DRM_H

#include <linux/dma-mapping.h>

#include <drm/drm_atomic.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "compat/fb_helper.h"
#include "detected.h"

#if defined(HAVE_FBDEV_SHMEM_DRIVER_OPS)
#include <drm/drm_fbdev_shmem.h>
#ifdef HAVE_DRM_CLIENTS_FOLDER
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#elif defined(HAVE_FBDEV_SHMEM_SETUP)
#include <drm/drm_fbdev_shmem.h>
#define drm_client_setup_with_color_mode drm_fbdev_shmem_setup
#elif defined(HAVE_FBDEV_GENERIC_SETUP)
#ifdef HAVE_DRM_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif
#define drm_client_setup_with_color_mode drm_fbdev_generic_setup
#else
#error "This kernel sets up its fbdev emulation in a way that compat/drm.h does not know."
#endif

/* A comma follows it in an initialiser, so it cannot be empty. It sets an unused member. */
#ifndef HAVE_FBDEV_SHMEM_DRIVER_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS .patchlevel = 0
#endif

/* The hook that gives a plane, crtc or connector its first atomic state. */
#ifdef HAVE_ATOMIC_CREATE_STATE
#define COMPAT_INITIAL_STATE(object) \
	.atomic_create_state = drm_atomic_helper_##object##_create_state
#else
#define COMPAT_INITIAL_STATE(object) .reset = drm_atomic_helper_##object##_reset
#endif

#ifdef HAVE_FB_HELPER_INFO
#define compat_fb_helper_info(helper) ((helper)->info)
#else
#define compat_fb_helper_info(helper) ((helper)->fbdev)
#endif

#ifdef HAVE_DRM_DRIVER_DATE
#define COMPAT_DRM_DRIVER_DATE .date = "0"
#else
#define COMPAT_DRM_DRIVER_DATE
#endif

/* After COMPAT_DEFINE_FB_CREATE(hook), compat_fb_create(hook) suits this kernel's fb_create. */
#ifdef HAVE_FB_CREATE_FORMAT_INFO
#define compat_fb_create(hook) (hook)
#define COMPAT_DEFINE_FB_CREATE(hook) static_assert(sizeof(typeof(hook) *))
#else
#define compat_fb_create(hook) compat_##hook
#define COMPAT_DEFINE_FB_CREATE(hook)								\
static struct drm_framebuffer *compat_##hook(struct drm_device *drm, struct drm_file *file,	\
					     const struct drm_mode_fb_cmd2 *request)		\
{												\
	return hook(drm, file, drm_get_format_info(drm, request), request);			\
}												\
static_assert(true)

static inline int compat_gem_fb_init(struct drm_device *drm, struct drm_framebuffer *fb,
				     struct drm_file *file, const struct drm_format_info *info,
				     const struct drm_mode_fb_cmd2 *request,
				     const struct drm_framebuffer_funcs *funcs)
{
	return drm_gem_fb_init_with_funcs(drm, fb, file, request, funcs);
}

#define drm_gem_fb_init_with_funcs compat_gem_fb_init
#endif

/* Kernels before 6.16 map an imported buffer for DMA, and warn if the device has no mask. */
static inline void compat_prepare_prime_import(struct drm_device *drm)
{
	if (!drm->dev->dma_mask)
		dma_coerce_mask_and_coherent(drm->dev, DMA_BIT_MASK(64));
}

/* This hides the function of the same name, which the driver does not call. */
#ifndef HAVE_DRM_ATOMIC_COMMIT
#define drm_atomic_commit drm_atomic_state
#endif

#endif
