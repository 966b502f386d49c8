/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SUPERVISOR_H
#define OLEDCTL_RUN_SUPERVISOR_H

#include "run/settings.h"

int supervise(const struct settings *settings);

#endif
