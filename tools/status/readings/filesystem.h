/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FILESYSTEM_H
#define OLEDCTL_FILESYSTEM_H

#include "status/readings/fstab.h"

#define MAX_FILE_SYSTEMS 128

struct usage {
	int error;			/* an errno, or 0 */
	mode_t mode;			/* of the path that was asked about */
	dev_t rdev;
	double size, used, available;	/* bytes */
};

enum damage { DAMAGE_NONE, DAMAGE_ERRORS, DAMAGE_READ_ONLY };

struct device_set {
	int count;
	dev_t devices[MAX_FILE_SYSTEMS];
};

bool device_set_has(const struct device_set *set, dev_t device);
bool device_set_add(struct device_set *set, dev_t device);

struct usage usage_of_path(const GArray *mounts, const char *resolved);
struct usage usage_of_mount(const GArray *mounts, const struct mount *mount);
struct usage usage_of_pool(const GArray *mounts, const struct mount *dataset);
double usage_percent(struct usage usage);
const struct mount *pool_of(const GArray *mounts, const struct mount *mount);
enum damage damage_of(const struct mount *mount, const GArray *fstab, bool was_writable);

#endif
