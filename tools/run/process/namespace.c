// SPDX-License-Identifier: GPL-2.0-only
/* A mount namespace in which some nodes of /dev are stand-ins. The real /dev is not touched. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdbool.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "lib/report.h"
#include "run/process/namespace.h"

#define ACL "system.posix_acl_access"

static bool make_node(const char *path, const struct stat *like)
{
	return !mknod(path, like->st_mode & S_IFMT, like->st_rdev) &&
	       !chown(path, like->st_uid, like->st_gid) && !chmod(path, like->st_mode & 07777);
}

/* Devices are made anew, since /dev/ptmx does not work through a bind mount. */
static bool copy_entry(const char *from, const char *to)
{
	g_autofree char *target = g_file_read_link(from, NULL);
	struct stat status;
	char acl[1024];
	ssize_t size;

	if (target)
		return !symlink(target, to);
	if (stat(from, &status))
		return errno == ENOENT;
	if (!S_ISCHR(status.st_mode) && !S_ISBLK(status.st_mode))
		return !(S_ISDIR(status.st_mode) ? mkdir(to, 0755) : mknod(to, S_IFREG, 0)) &&
		       !mount(from, to, NULL, MS_BIND | MS_REC, NULL);
	if (!make_node(to, &status))
		return false;
	size = getxattr(from, ACL, acl, sizeof(acl));
	if (size > 0)
		setxattr(to, ACL, acl, size, 0);
	return true;
}

static void copy_entries(DIR *folder, const char *path)
{
	for (struct dirent *entry; (entry = readdir(folder));) {
		g_autofree char *from = g_build_filename(path, entry->d_name, NULL);
		g_autofree char *to = g_build_filename("/dev", entry->d_name, NULL);

		if (strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..") &&
		    !copy_entry(from, to))
			die_errno("copy", to);
	}
}

static void make_stand_in(const struct node *node, const char *real, uid_t owner)
{
	struct stat like = {};

	stat(real, &like);
	like.st_mode = S_IFCHR | (like.st_mode & 0066) | 0600;
	like.st_uid = owner;
	like.st_rdev = node->device;
	unlink(node->path);
	if (!make_node(node->path, &like))
		die_errno("make", node->path);
}

/*
 * The new nodes are made in a file system that covers /dev, and mounted over the real ones. If
 * one has none, that file system stays, with a copy of the rest of /dev.
 */
void namespace_enter(const struct node *nodes, int count, uid_t owner)
{
	g_autofree char *covered = NULL;
	bool all_exist = true;
	DIR *folder;

	for (int i = 0; i < count; i++)
		all_exist = all_exist && !access(nodes[i].path, F_OK);
	/* Where /dev is no mount of its own, it is the root's that must not pass ours on. */
	if (unshare(CLONE_NEWNS) || (mount(NULL, "/dev", NULL, MS_SLAVE | MS_REC, NULL) &&
				     mount(NULL, "/", NULL, MS_SLAVE | MS_REC, NULL)))
		die_errno("make", "a mount namespace");
	folder = opendir("/dev");
	if (!folder || mount("oledctl", "/dev", "tmpfs", MS_NOSUID, "mode=755"))
		die_errno("mount a tmpfs on", "/dev");
	covered = g_strdup_printf("/proc/self/fd/%d", dirfd(folder));
	if (!all_exist)
		copy_entries(folder, covered);

	for (const struct node *node = nodes; node < nodes + count; node++) {
		g_autofree char *real = g_strconcat(covered, node->path + strlen("/dev"), NULL);

		make_stand_in(node, real, owner);
		if (all_exist && mount(node->path, real, NULL, MS_BIND, NULL))
			die_errno("mount the stand-in on", node->path);
	}
	if (all_exist && umount2("/dev", MNT_DETACH))
		die_errno("uncover", "/dev");
	closedir(folder);
}
