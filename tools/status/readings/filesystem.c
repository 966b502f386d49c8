// SPDX-License-Identifier: GPL-2.0-only
/* How full a mounted file system is, and whether it is damaged. This may hang: see probe.c. */
#include <errno.h>
#include <math.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/sysmacros.h>

#include "lib/files.h"
#include "lib/root.h"
#include "status/readings/filesystem.h"

bool device_set_has(const struct device_set *set, dev_t device)
{
	for (int i = 0; i < set->count; i++)
		if (set->devices[i] == device)
			return true;
	return false;
}

/* Return false if it is there already, or the set is full. */
bool device_set_add(struct device_set *set, dev_t device)
{
	if (set->count == MAX_FILE_SYSTEMS || device_set_has(set, device))
		return false;
	set->devices[set->count++] = device;
	return true;
}

static void measure(const char *path, void *result)
{
	struct usage *usage = result;
	struct statvfs disk;
	struct stat status;

	usage->error = stat(path, &status) || statvfs(path, &disk) ? errno : 0;
	if (usage->error)
		return;
	usage->mode = status.st_mode;
	usage->rdev = status.st_rdev;
	usage->size = (double)disk.f_blocks * disk.f_frsize;
	usage->used = (double)(disk.f_blocks - disk.f_bfree) * disk.f_frsize;
	usage->available = (double)disk.f_bavail * disk.f_frsize;
}

struct usage usage_of_path(const GArray *mounts, const char *resolved)
{
	struct usage usage = { EIO };

	mounts_visit(mounts, resolved, measure, &usage, sizeof(usage));
	return usage;
}

struct usage usage_of_mount(const GArray *mounts, const struct mount *mount)
{
	g_autofree char *folder = g_build_filename(root_path("/"), mount->point, NULL);

	return usage_of_path(mounts, folder);
}

/* As df counts it: without what is reserved for root, and rounded up. */
double usage_percent(struct usage usage)
{
	double all = usage.used + usage.available;

	return usage.error || !all ? NAN : ceil(100 * usage.used / all);
}

/* The source of a dataset is "pool/name", and that of a snapshot has an @. */
static bool is_dataset(const struct mount *mount)
{
	return !strcmp(mount->type, "zfs") && !strchr(mount->source, '@');
}

static bool share_a_pool(const struct mount *one, const struct mount *other)
{
	size_t length = strcspn(one->source, "/");

	return is_dataset(one) && is_dataset(other) && length == strcspn(other->source, "/") &&
	       !strncmp(one->source, other->source, length);
}

/* Return the mount that stands for a ZFS dataset's pool, or NULL for any other file system. */
const struct mount *pool_of(const GArray *mounts, const struct mount *mount)
{
	for (unsigned int i = 0; i < mounts->len; i++) {
		const struct mount *other = &g_array_index(mounts, struct mount, i);

		if (share_a_pool(mount, other) && !mounts_cover(mounts, other))
			return other;
	}
	return NULL;
}

/*
 * Each dataset tells only its own use, and the free space that all share, or less under a quota.
 * No file tells of snapshots and volumes, which so make the pool look smaller.
 */
struct usage usage_of_pool(const GArray *mounts, const struct mount *dataset)
{
	g_autoptr(GHashTable) counted = g_hash_table_new(g_str_hash, g_str_equal);
	struct usage pool = {};

	for (unsigned int i = 0; i < mounts->len; i++) {
		const struct mount *mount = &g_array_index(mounts, struct mount, i);
		struct usage part;

		if (!share_a_pool(dataset, mount) || mounts_cover(mounts, mount) ||
		    !g_hash_table_add(counted, mount->source))
			continue;
		part = usage_of_mount(mounts, mount);
		pool.used += part.used;
		pool.available = MAX(pool.available, part.available);
	}
	pool.size = pool.used + pool.available;
	return pool;
}

/* On Linux 6.12, an ext4 that refuses writes after an error is still listed as writable. */
static bool has_ext4_errors(const struct mount *mount)
{
	g_autofree char *numbers = g_strdup_printf("%u:%u", major(mount->device),
						   minor(mount->device));
	g_autofree char *name = link_name(root_path("/sys/dev/block"), numbers);
	g_autofree char *count = NULL;

	if (name)
		count = attribute_read(root_path("/sys/fs/ext4/%s", name), "errors_count");
	return count && atoi(count) > 0;
}

/* A file system is read-only by mishap if something says that it was meant to be written. */
enum damage damage_of(const struct mount *mount, const GArray *fstab, bool was_writable)
{
	const struct fstab_entry *entry = fstab_find(fstab, mount->point);
	bool meant_writable = was_writable || mount->mounted_writable;

	if (entry)
		meant_writable = !entry->read_only && (meant_writable || !entry->on_demand);
	if (mount->read_only && meant_writable && !mount_is_image(mount) &&
	    strcmp(mount->type, "zfs"))
		return DAMAGE_READ_ONLY;
	return g_str_has_prefix(mount->type, "ext") && has_ext4_errors(mount) ? DAMAGE_ERRORS :
										DAMAGE_NONE;
}
