/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_NAMESPACE_H
#define OLEDCTL_RUN_NAMESPACE_H

#include <sys/types.h>

void namespace_enter(const char *node, dev_t device, uid_t owner);

#endif
