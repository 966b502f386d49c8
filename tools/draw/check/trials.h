/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TRIALS_H
#define OLEDCTL_TRIALS_H

#include "lib/panel/panel.h"

bool trials_run(const struct panel *panel, GString *report);

#endif
