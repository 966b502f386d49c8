# SPDX-License-Identifier: GPL-2.0-only
"""Debian's unmodified programs, with a panel as the second screen."""
