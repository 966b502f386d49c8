// SPDX-License-Identifier: GPL-2.0-only
/* The header moved in 6.14. */

#if !defined(CONTROL) && !__has_include("drm/clients/drm_client_setup.h")
#error absent
#endif
