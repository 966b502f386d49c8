/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_C_COMMENTS_H
#define OLEDCTL_C_COMMENTS_H

void c_split_comments(const char *text, char **code, char **comments);

#endif
