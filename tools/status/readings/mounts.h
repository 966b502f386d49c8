/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MOUNTS_H
#define OLEDCTL_MOUNTS_H

#include <glib.h>
#include <stdbool.h>
#include <sys/types.h>

#define MOUNTINFO "/proc/self/mountinfo"

struct mount {
	dev_t device;
	char *root, *point, *type, *source;
	bool read_only;		/* the file system itself, and not merely this view of it */
	bool mounted_writable;	/* this view was asked to be */
};

GArray *mounts_read(const char *mountinfo);
bool mount_is_image(const struct mount *mount);
bool path_is_within(const char *path, const char *folder);
const struct mount *mounts_holding(const GArray *mounts, const char *resolved);
bool mounts_cover(const GArray *mounts, const struct mount *mount);
char *mounts_resolve(const GArray *mounts, const char *path);
void mounts_visit(const GArray *mounts, const char *resolved,
		  void (*visit)(const char *path, void *result), void *result, size_t size);

#endif
