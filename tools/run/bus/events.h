/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_EVENTS_H
#define OLEDCTL_RUN_EVENTS_H

#define FUSE_USE_VERSION 312

#include <cuse_lowlevel.h>
#include <stdbool.h>

/* @source is a real file that never blocks, or -1 for one that has no events. */
int events_read(fuse_req_t request, int source, void *bytes, size_t size, bool at_once);
unsigned int events_poll(int source, struct fuse_pollhandle *waiter);
void events_forget(int source);

#endif
