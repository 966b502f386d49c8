// SPDX-License-Identifier: GPL-2.0-only
/* The disks that the settings name: are they there, and how full? This may hang: see probe.c. */
#include <errno.h>
#include <math.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "lib/files.h"
#include "lib/root.h"
#include "status/readings/disks.h"

#define EVERY_MS	5000
#define MAX_STACKING	8

struct question {
	struct named_path path;
	enum mount_rule rule;
	struct device_set writable;	/* at any time since it was mounted */
};

struct search {
	const GArray *mounts, *fstab;
	struct device_set was_writable;
	struct question *question;
	struct disk_answer *answer;
};

/* The path as the user meant it, for showing. */
const char *disk_path(const struct disk *disk)
{
	const struct disk_answer *answer = probe_answer(disk->probe);

	return answer && answer->is_literal ? disk->literal_path : disk->plain_path;
}

void disk_free(void *data)
{
	struct disk *disk = data;

	probe_free(disk->probe);
	g_free(disk->plain_path);
	g_free(disk->literal_path);
	g_free(disk->label);
	g_free(disk);
}

const char *named_path_choose(const GArray *mounts, const struct named_path *path)
{
	g_autofree char *literal = NULL;

	if (strcmp(path->literal, path->plain))
		literal = mounts_resolve(mounts, path->literal);
	return literal && !usage_of_path(mounts, literal).error ? path->literal : path->plain;
}

static bool is_empty_folder(const char *path)
{
	g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);

	return folder && !g_dir_read_name(folder);
}

/* Whether a disk belongs on a folder that lies on that mount. One may also name a mere folder. */
static bool lacks_its_disk(const struct search *search, const struct mount *mount, const char *path)
{
	enum mount_rule rule = search->question->rule;

	if (!strcmp(mount->point, path) || rule != MOUNT_GUESS)
		return rule == MOUNT_YES && strcmp(mount->point, path);
	for (unsigned int i = 0; i < search->fstab->len; i++) {
		const char *point = g_array_index(search->fstab, struct fstab_entry, i).point;

		if (path_is_within(path, point) && strlen(point) > strlen(mount->point))
			return true;
	}
	return !strcmp(mount->point, "/") &&
	       (path_is_within(path, "/mnt") || path_is_within(path, "/media") ||
		is_empty_folder(path));
}

/* Whether a block device is the disk, a partition of it, or an array or volume built on it. */
static bool lies_on(const char *device, const char *disk, int depth)
{
	g_autofree char *whole = g_build_filename(device, "..", NULL);
	g_auto(GStrv) parts = NULL;

	if (is_same_file(device, disk))
		return true;
	if (depth == MAX_STACKING)
		return false;
	if (path_exists(device, "partition"))
		return lies_on(whole, disk, depth + 1);
	parts = find_paths(device, "slaves/*");
	for (char **part = parts; *part; part++)
		if (lies_on(*part, disk, depth + 1))
			return true;
	return false;
}

/* Btrfs and FUSE give a mount a number of their own, and not that of its device. */
static dev_t device_under(const struct mount *mount)
{
	struct stat status;

	if (major(mount->device) || !g_str_has_prefix(mount->source, "/dev/") ||
	    stat(mount->source, &status) || !S_ISBLK(status.st_mode))
		return mount->device;
	return status.st_rdev;
}

static bool is_on_device(const struct mount *mount, dev_t disk)
{
	dev_t own = device_under(mount);
	g_autofree char *own_folder = NULL;
	g_autofree char *disk_folder = NULL;

	if (own == disk || !major(own))
		return own == disk;
	own_folder = g_strdup_printf("/sys/dev/block/%u:%u", major(own), minor(own));
	disk_folder = g_strdup_printf("/sys/dev/block/%u:%u", major(disk), minor(disk));
	return lies_on(own_folder, disk_folder, 0);
}

/* Return false for a file system that is counted already. */
static bool count_once(const struct search *search, const struct mount *mount)
{
	bool was_writable = device_set_has(&search->was_writable, mount->device);
	enum damage damage = damage_of(mount, search->fstab, was_writable);
	struct disk_answer *answer = search->answer;
	bool others_are_read_only = !answer->counted.count || answer->read_only;

	if (!device_set_add(&answer->counted, mount->device))
		return false;
	if (was_writable || !mount->read_only)
		device_set_add(&search->question->writable, mount->device);
	answer->damage = MAX(answer->damage, damage);
	answer->read_only = mount->read_only && !damage && others_are_read_only;
	return true;
}

/* Return the sum of all that is mounted from a device. */
static struct usage add_up(const struct search *search, dev_t disk)
{
	struct usage sum = {};

	for (unsigned int i = 0; i < search->mounts->len; i++) {
		const struct mount *mount = &g_array_index(search->mounts, struct mount, i);
		struct usage part;

		if (!is_on_device(mount, disk) || mounts_cover(search->mounts, mount) ||
		    !count_once(search, mount))
			continue;
		part = usage_of_path(search->mounts, mount->point);
		sum.error = sum.error ?: part.error;
		sum.size += part.size;
		sum.used += part.used;
		sum.available += part.available;
	}
	return sum;
}

/* A ZFS dataset is as full as its pool, unless a quota makes it fuller. */
static struct usage count_folder(const struct search *search, const struct mount *mount,
				 struct usage own)
{
	const struct mount *first = pool_of(search->mounts, mount);
	struct usage pool;

	count_once(search, mount);
	if (!first)
		return own;
	pool = usage_of_pool(search->mounts, mount);
	if (!(usage_percent(pool) >= usage_percent(own)))
		return own;
	search->answer->pool = first->device;
	return pool;
}

static void *look(void *data)
{
	struct question *question = data;
	struct disk_answer *answer = g_new0(struct disk_answer, 1);
	g_autoptr(GArray) mounts = mounts_read(MOUNTINFO);
	g_autoptr(GArray) fstab = fstab_read(mounts);
	const struct search search = { mounts, fstab, question->writable, question, answer };
	const char *form = named_path_choose(mounts, &question->path);
	g_autofree char *path = mounts_resolve(mounts, form);
	const struct mount *mount = mounts_holding(mounts, path);
	struct usage usage = usage_of_path(mounts, path);
	bool unmounted = S_ISCHR(usage.mode);

	question->writable.count = 0;
	answer->is_literal = form == question->path.literal;
	g_strlcpy(answer->resolved, path, sizeof(answer->resolved));
	if (S_ISBLK(usage.mode)) {
		usage = add_up(&search, usage.rdev);
		unmounted = !answer->counted.count;
	} else if (!usage.error && !unmounted && mount) {
		unmounted = lacks_its_disk(&search, mount, path);
		if (!unmounted)
			usage = count_folder(&search, mount, usage);
		/* Where a disk has been, it is missed, whatever is written there afterwards. */
		if (question->rule == MOUNT_GUESS && !strcmp(mount->point, path))
			question->rule = MOUNT_YES;
	}
	answer->percent = usage_percent(usage);
	answer->size = usage.size;
	if (usage.error == ENOENT || usage.error == ENOTDIR)
		answer->state = DISK_MISSING;
	else if (unmounted)
		answer->state = DISK_UNMOUNTED;
	else if (isnan(answer->percent))
		answer->state = DISK_UNREADABLE;
	return answer;
}

struct probe *disk_probe(const struct named_path *path, enum mount_rule rule)
{
	const struct question question = { *path, rule };

	return probe_new(look, &question, sizeof(question), EVERY_MS);
}
