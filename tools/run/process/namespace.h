/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_NAMESPACE_H
#define OLEDCTL_RUN_NAMESPACE_H

#include <sys/types.h>

struct node {
	char path[32];		/* in /dev itself */
	dev_t device;
};

void namespace_enter(const struct node *nodes, int count, uid_t owner);

#endif
