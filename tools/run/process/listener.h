/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_LISTENER_H
#define OLEDCTL_RUN_LISTENER_H

#include "run/bus/target.h"

struct listener {
	int fd;			/* seccomp's */
	struct target *targets;
	GArray *i2c_devices;	/* the numbers of ours, as dev_t */
	const char *lines_node;	/* a free name in /dev */
};

void listener_start(struct listener *listener);

#endif
