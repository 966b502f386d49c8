/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_EARLIER_H
#define OLEDCTL_EARLIER_H

#include "setup/overlay/overlay.h"

char *earlier_dropped_options(const char *path, const struct module *module,
			      const struct wiring *wiring);
char *earlier_command(const char *path, const char *name);

#endif
