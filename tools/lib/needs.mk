# SPDX-License-Identifier: GPL-2.0-only
lib.needs := glib-2.0
