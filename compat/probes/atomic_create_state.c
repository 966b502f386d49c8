// SPDX-License-Identifier: GPL-2.0-only
/* Since 7.3; 7.4 has no .reset hooks for planes and CRTCs. */

#include <drm/drm_atomic_state_helper.h>

#ifndef CONTROL
static void *probe[] = {
	drm_atomic_helper_plane_create_state,
	drm_atomic_helper_crtc_create_state,
	drm_atomic_helper_connector_create_state,
};
#endif
