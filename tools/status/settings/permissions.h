/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PERMISSIONS_H
#define OLEDCTL_PERMISSIONS_H

char *permissions_check(int fd, const char *path);

#endif
