# SPDX-License-Identifier: GPL-2.0-only
"""Boots kernels under QEMU and drives them from the host."""
