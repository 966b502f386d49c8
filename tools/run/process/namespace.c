// SPDX-License-Identifier: GPL-2.0-only
/* A mount namespace in which a node of /dev is the stand-in. The real /dev is not touched. */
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

/*
 * The new node is made in a file system that covers /dev, and mounted over the real node. If
 * there is none, that file system stays, with a copy of the rest of /dev.
 */
void namespace_enter(const char *node, dev_t device, uid_t owner)
{
	struct stat like = {};
	bool exists = !stat(node, &like);
	g_autofree char *covered = NULL;
	g_autofree char *real = NULL;
	DIR *folder;

	/* Where /dev is no mount of its own, it is the root's that must not pass ours on. */
	if (unshare(CLONE_NEWNS) || (mount(NULL, "/dev", NULL, MS_SLAVE | MS_REC, NULL) &&
				     mount(NULL, "/", NULL, MS_SLAVE | MS_REC, NULL)))
		die_errno("make", "a mount namespace");
	folder = opendir("/dev");
	if (!folder || mount("oledctl", "/dev", "tmpfs", MS_NOSUID, "mode=755"))
		die_errno("mount a tmpfs on", "/dev");
	covered = g_strdup_printf("/proc/self/fd/%d", dirfd(folder));
	real = g_build_filename(covered, node + strlen("/dev"), NULL);

	like.st_mode = S_IFCHR | (exists ? like.st_mode & 0066 : 0) | 0600;
	like.st_uid = owner;
	like.st_rdev = device;
	if (!exists)
		copy_entries(folder, covered);
	unlink(node);
	if (!make_node(node, &like))
		die_errno("make", node);
	if (exists && (mount(node, real, NULL, MS_BIND, NULL) || umount2("/dev", MNT_DETACH)))
		die_errno("mount the stand-in on", node);
	closedir(folder);
}
