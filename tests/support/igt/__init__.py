# SPDX-License-Identifier: GPL-2.0-only
"""IGT, the DRM subsystem's own test suite, on an x86-64 guest."""
