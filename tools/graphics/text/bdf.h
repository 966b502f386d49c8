/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BDF_H
#define OLEDCTL_BDF_H

char *bdf_normalize(const char *text, char **fault);

#endif
