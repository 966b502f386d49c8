/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_TRUST_H
#define OLEDCTL_TRUST_H

char *trust_check(int fd, const char *path);

#endif
