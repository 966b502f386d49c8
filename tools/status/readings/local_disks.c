// SPDX-License-Identifier: GPL-2.0-only
/* The disks that a machine has, found with no settings. All of this may hang: see probe.c. */
#include <errno.h>
#include <math.h>
#include <sys/stat.h>

#include "lib/root.h"
#include "status/readings/local_disks.h"

#define EVERY_MS	10000
#define LONGEST_NAME	16

struct search {
	const GArray *mounts, *fstab;
	struct device_set seen;
	struct device_set was_writable;	/* at any earlier search since it was mounted */
	struct device_set *writable;	/* the same, for the next */
	struct local_disks *disks;
};

static void add(struct local_disks *disks, const char *point, struct local_disk disk)
{
	g_strlcpy(disk.point, point, sizeof(disk.point));
	if (disks->count < MAX_FILE_SYSTEMS)
		disks->all[disks->count++] = disk;
}

/* FUSE also serves networks and views of other disks. A disk's source is a device or an image. */
static bool is_local(const GArray *mounts, const struct mount *mount)
{
	if (g_str_has_prefix(mount->source, "/dev/"))
		return strcmp(mount->source, "/dev/fuse");
	if (!strcmp(mount->point, "/") || !strcmp(mount->type, "fuseblk") ||
	    !strcmp(mount->type, "ubifs"))
		return true;
	if (g_str_has_prefix(mount->type, "fuse"))
		return *mount->source == '/' && S_ISREG(usage_of_path(mounts, mount->source).mode);
	return pool_of(mounts, mount);
}

/* A folder that is named after a UUID says less than its device. */
static void name_disk(struct local_disk *disk, const struct mount *mount, bool is_pool)
{
	g_autofree char *folder = g_path_get_basename(mount->point);
	g_autofree char *device = g_path_get_basename(mount->source);
	g_autofree char *pool = g_strndup(mount->source, strcspn(mount->source, "/"));
	bool is_long = g_utf8_strlen(folder, -1) > LONGEST_NAME && strlen(device) < strlen(folder);
	const char *name = is_long ? device : strcmp(folder, "/") ? folder : "root";

	g_strlcpy(disk->name, is_pool ? pool : name, sizeof(disk->name));
}

/* What holds the boot files, lives in RAM, or is a file bound into a container. */
static bool is_minor(const struct mount *mount, struct usage usage)
{
	return path_is_within(mount->point, "/boot") || path_is_within(mount->point, "/efi") ||
	       g_str_has_prefix(mount->source, "/dev/zram") || S_ISREG(usage.mode);
}

static void add_file_system(struct search *search, const struct mount *mount)
{
	bool was_writable = device_set_has(&search->was_writable, mount->device);
	struct usage usage = usage_of_mount(search->mounts, mount);
	struct local_disk disk = {
		.mounted = true, .device = mount->device, .minor = is_minor(mount, usage),
		.damage = damage_of(mount, search->fstab, was_writable),
		.percent = usage_percent(usage), .size = usage.size,
	};

	if (was_writable || !mount->read_only)
		device_set_add(search->writable, mount->device);
	/* That is what XFS gives after an error, and FUSE once its server has died. */
	if (usage.error == EIO || usage.error == ENOTCONN)
		disk.damage = DAMAGE_ERRORS;
	disk.read_only = mount->read_only && !disk.damage;
	disk.minor |= disk.read_only && g_str_has_prefix(mount->source, "/dev/loop");
	name_disk(&disk, mount, false);
	add(search->disks, mount->point, disk);
}

/* A dataset counts by itself only if a quota makes it fuller than its pool. */
static void add_pool(struct search *search, const struct mount *first)
{
	struct usage usage = usage_of_pool(search->mounts, first);
	struct local_disk pool = {
		.mounted = true, .device = first->device,
		.percent = usage_percent(usage), .size = usage.size,
	};

	name_disk(&pool, first, true);
	add(search->disks, first->point, pool);
	for (unsigned int i = 0; i < search->mounts->len; i++) {
		const struct mount *mount = &g_array_index(search->mounts, struct mount, i);
		struct local_disk dataset = { .mounted = true, .minor = true };

		if (pool_of(search->mounts, mount) != first)
			continue;
		dataset.device = mount->device;
		dataset.percent = usage_percent(usage_of_mount(search->mounts, mount));
		if (dataset.percent > pool.percent && !mount->read_only)
			add(search->disks, mount->point, dataset);
	}
}

static void add_mounted(struct search *search)
{
	for (unsigned int i = 0; i < search->mounts->len; i++) {
		const struct mount *mount = &g_array_index(search->mounts, struct mount, i);
		const struct mount *pool;

		if (mount_is_image(mount) || !is_local(search->mounts, mount) ||
		    mounts_cover(search->mounts, mount))
			continue;
		pool = pool_of(search->mounts, mount);
		if (pool == mount)
			add_pool(search, mount);
		else if (!pool && device_set_add(&search->seen, mount->device))
			add_file_system(search, mount);
	}
}

static void add_unmounted(struct search *search)
{
	const GArray *fstab = search->fstab;

	for (unsigned int i = 0; i < fstab->len; i++) {
		const struct fstab_entry *entry = &g_array_index(fstab, struct fstab_entry, i);
		const struct mount *mount = mounts_holding(search->mounts, entry->point);
		struct local_disk disk = {
			.may_be_late = entry->may_be_late, .minor = true, .percent = NAN
		};

		if (!entry->on_demand && mount && strcmp(mount->point, entry->point))
			add(search->disks, entry->point, disk);
	}
}

/* Where the system is read-only, it is the partition for data that is of interest. */
static void demote_read_only_root(struct local_disks *disks)
{
	struct local_disk *root = &disks->all[0];

	if (strcmp(root->point, "/") || !root->read_only)
		return;
	for (int i = 1; i < disks->count; i++)
		root->minor |= !disks->all[i].minor;
}

/* The order of mounting differs from boot to boot. */
static int compare_points(const void *one, const void *other)
{
	return strverscmp(((const struct local_disk *)one)->point,
			  ((const struct local_disk *)other)->point);
}

static void *look(void *writable)
{
	g_autoptr(GArray) mounts = mounts_read(root_path(MOUNTINFO));
	g_autoptr(GArray) fstab = fstab_read(mounts);
	struct local_disks *disks = g_new0(struct local_disks, 1);
	struct search search = { mounts, fstab, .writable = writable, .disks = disks };
	const struct mount root = { .point = "/", .source = "", .type = "" };

	search.was_writable = *search.writable;
	search.writable->count = 0;
	add_mounted(&search);
	/* In a chroot the table has no line for it. */
	if (!mounts_holding(mounts, "/"))
		add_file_system(&search, &root);
	add_unmounted(&search);
	qsort(disks->all, disks->count, sizeof(*disks->all), compare_points);
	demote_read_only_root(disks);
	return disks;
}

struct probe *local_disks_probe(void)
{
	const struct device_set writable = {};

	return probe_new(look, &writable, sizeof(writable), EVERY_MS);
}
