// SPDX-License-Identifier: GPL-2.0-only
/* How full the disks are, and whether they are there. All of this may hang: see probe.c. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/root.h"
#include "status/readings/disks.h"
#include "status/readings/mounts.h"

#define MAX_STACKING 8

struct sight {
	int error;
	struct stat status;
	double used, available;		/* bytes */
};

static void see(const char *path, void *result)
{
	struct sight *sight = result;
	struct statvfs disk;

	sight->error = stat(path, &sight->status) || statvfs(path, &disk) ? errno : 0;
	if (sight->error)
		return;
	sight->used = (double)(disk.f_blocks - disk.f_bfree) * disk.f_frsize;
	sight->available = (double)disk.f_bavail * disk.f_frsize;
}

static struct sight visit(const GArray *mounts, const char *resolved)
{
	struct sight sight = { EIO };

	mounts_visit(mounts, resolved, see, &sight, sizeof(sight));
	return sight;
}

/* As df counts it: without what is reserved for root, and rounded up. */
static double percent_of(struct sight sight)
{
	double all = sight.used + sight.available;

	return sight.error || !all ? NAN : ceil(100 * sight.used / all);
}

double disk_percent(const char *folder)
{
	struct sight sight = {};

	see(folder, &sight);
	return percent_of(sight);
}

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

static const char *choose_form(const GArray *mounts, const struct named_path *path)
{
	g_autofree char *literal = NULL;

	if (strcmp(path->literal, path->plain))
		literal = mounts_resolve(mounts, path->literal);
	return literal && !visit(mounts, literal).error ? path->literal : path->plain;
}

static bool is_empty_folder(const char *path)
{
	g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);

	return folder && !g_dir_read_name(folder);
}

/* Whether a disk belongs on a folder that lies on that mount. One may also name a mere folder. */
static bool lacks_its_disk(const GArray *mounts, const struct mount *mount, const char *path,
			   enum mount_rule rule)
{
	g_autoptr(GPtrArray) expected = NULL;

	if (!strcmp(mount->point, path) || rule != MOUNT_GUESS)
		return rule == MOUNT_YES && strcmp(mount->point, path);
	expected = mounts_expected(root_path("/etc/fstab"), false);
	for (unsigned int i = 0; i < expected->len; i++) {
		g_autofree char *point = mounts_resolve(mounts, expected->pdata[i]);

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
static bool count_once(struct disk_answer *answer, const struct mount *mount)
{
	for (int i = 0; i < answer->count; i++)
		if (answer->devices[i] == mount->device)
			return false;
	if (answer->count == MAX_FILE_SYSTEMS)
		return false;
	answer->read_only = mount->read_only && (!answer->count || answer->read_only);
	answer->devices[answer->count++] = mount->device;
	return true;
}

static bool is_covered(const GArray *mounts, const struct mount *mount)
{
	return mounts_holding(mounts, mount->point) != mount;
}

/* Return the sum of all that is mounted from a device. */
static struct sight add_up(const GArray *mounts, dev_t disk, struct disk_answer *answer)
{
	struct sight sum = {};

	for (unsigned int i = 0; i < mounts->len; i++) {
		const struct mount *mount = &g_array_index(mounts, struct mount, i);
		struct sight part;

		if (!is_on_device(mount, disk) || is_covered(mounts, mount) ||
		    !count_once(answer, mount))
			continue;
		part = visit(mounts, mount->point);
		sum.error = sum.error ?: part.error;
		sum.used += part.used;
		sum.available += part.available;
	}
	return sum;
}

void *disk_look(void *data)
{
	struct disk_question *question = data;
	struct disk_answer *answer = g_new0(struct disk_answer, 1);
	g_autoptr(GArray) mounts = mounts_read(MOUNTINFO);
	const char *form = choose_form(mounts, &question->path);
	g_autofree char *path = mounts_resolve(mounts, form);
	const struct mount *mount = mounts_holding(mounts, path);
	struct sight sight = visit(mounts, path);
	bool unmounted = false;

	answer->is_literal = form == question->path.literal;
	g_strlcpy(answer->resolved, path, sizeof(answer->resolved));
	if (!sight.error && S_ISBLK(sight.status.st_mode)) {
		sight = add_up(mounts, sight.status.st_rdev, answer);
		unmounted = !answer->count;
	} else if (!sight.error && S_ISCHR(sight.status.st_mode)) {
		unmounted = true;
	} else if (!sight.error && mount) {
		unmounted = lacks_its_disk(mounts, mount, path, question->rule);
		if (!unmounted)
			count_once(answer, mount);
		/* Where a disk has been, it is missed, whatever is written there afterwards. */
		if (question->rule == MOUNT_GUESS && !strcmp(mount->point, path))
			question->rule = MOUNT_YES;
	}
	answer->percent = percent_of(sight);
	if (sight.error == ENOENT || sight.error == ENOTDIR)
		answer->state = DISK_MISSING;
	else if (unmounted)
		answer->state = DISK_UNMOUNTED;
	else if (isnan(answer->percent))
		answer->state = DISK_UNREADABLE;
	return answer;
}

static void add_entry(struct survey *survey, const char *point, struct survey_entry entry)
{
	g_strlcpy(entry.point, point, sizeof(entry.point));
	if (survey->count < MAX_FILE_SYSTEMS)
		survey->entries[survey->count++] = entry;
}

/* FUSE is left out, since asking it takes a process. A pool's datasets share its free space. */
static bool is_own_disk(const struct mount *mount)
{
	if (mount->read_only || g_str_has_prefix(mount->type, "fuse"))
		return false;
	return g_str_has_prefix(mount->source, "/dev/") || !strcmp(mount->point, "/") ||
	       !strcmp(mount->type, "zfs");
}

static bool is_surveyed(const struct survey *survey, dev_t device)
{
	for (int i = 0; i < survey->count; i++)
		if (survey->entries[i].mounted && survey->entries[i].device == device)
			return true;
	return false;
}

void *survey_look(void *question G_GNUC_UNUSED)
{
	g_autoptr(GArray) mounts = mounts_read(root_path(MOUNTINFO));
	g_autoptr(GPtrArray) expected = mounts_expected(root_path("/etc/fstab"), true);
	struct survey *survey = g_new0(struct survey, 1);

	for (unsigned int i = 0; i < expected->len; i++) {
		g_autofree char *point = mounts_resolve(mounts, expected->pdata[i]);
		const struct mount *mount = mounts_holding(mounts, point);

		if (mount && strcmp(mount->point, point))
			add_entry(survey, point, (struct survey_entry){});
	}
	for (unsigned int i = 0; i < mounts->len; i++) {
		const struct mount *mount = &g_array_index(mounts, struct mount, i);
		struct survey_entry entry = { .mounted = true, .device = mount->device };
		g_autofree char *folder = NULL;

		if (!is_own_disk(mount) || is_surveyed(survey, mount->device) ||
		    is_covered(mounts, mount))
			continue;
		folder = g_build_filename(root_path("/"), mount->point, NULL);
		entry.percent = disk_percent(folder);
		add_entry(survey, mount->point, entry);
	}
	return survey;
}

static void read_sensor(const char *path, void *result)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char text[64] = "", *end;
	double number;

	if (fd < 0)
		return;
	if (read(fd, text, sizeof(text) - 1) > 0) {
		number = strtod(text, &end);
		if (end != text && fabs(number) < 1e15)
			*(double *)result = number;
	}
	close(fd);
}

void *sensor_look(void *question)
{
	g_autoptr(GArray) mounts = mounts_read(MOUNTINFO);
	g_autofree char *path = mounts_resolve(mounts, choose_form(mounts, question));
	double number = NAN;

	mounts_visit(mounts, path, read_sensor, &number, sizeof(number));
	return g_memdup2(&number, sizeof(number));
}
