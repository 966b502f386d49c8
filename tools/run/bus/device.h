/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_DEVICE_H
#define OLEDCTL_RUN_DEVICE_H

#include <sys/types.h>

#include "run/bus/file.h"

/* Returns 0 or minus an errno. */
typedef int device_opener(void *data, struct open_file **file);

/* With several, a call for the real bus never queues behind one that waits for the panel. */
enum device_threads { ONE_THREAD = 1, SEVERAL_THREADS = 128 };

dev_t device_create(const char *node, enum device_threads threads, device_opener *opener,
		    void *data);
bool device_was_left(void);
void load_module(const char *name);

#endif
