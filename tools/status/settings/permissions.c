// SPDX-License-Identifier: GPL-2.0-only
/* Root must not run commands that someone else could have written. */
#include <glib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "status/settings/permissions.h"

#define MAX_LINKS	40
#define OTHERS_WRITE	0022

/* Whoever typed sudo is root already. */
static gboolean is_trusted(uid_t user)
{
	const char *sudo = g_getenv("SUDO_UID");

	return !user || (sudo && strtoul(sudo, NULL, 10) == user);
}

/* In a sticky folder, as /tmp is, nobody can replace another's file. */
static char *check_one(const char *name, const struct stat *status)
{
	gboolean guarded = S_ISLNK(status->st_mode) ||
			   (S_ISDIR(status->st_mode) && status->st_mode & S_ISVTX);

	if (!is_trusted(status->st_uid))
		return g_strdup_printf("%s belongs to user %u, who may write it (%s)", name,
				       status->st_uid, "chown root fixes that");
	if (status->st_mode & OTHERS_WRITE && !guarded)
		return g_strdup_printf("others may write %s (chmod go-w fixes that)", name);
	return NULL;
}

/* Check each folder and link on the way to a file. */
static char *check_path(const char *path, int links)
{
	g_autofree char *folder = g_path_get_dirname(path);
	g_autofree char *target = g_file_read_link(path, NULL);
	g_autofree char *followed = NULL;
	struct stat status;
	char *fault = lstat(path, &status) ? NULL : check_one(path, &status);

	if (!fault && target && links < MAX_LINKS) {
		followed = g_build_filename(*target == '/' ? "/" : folder, target, NULL);
		fault = check_path(followed, links + 1);
	}
	return fault || !strcmp(folder, path) ? fault : check_path(folder, links);
}

/* Return NULL, or who else could have written the open file. The caller frees that. */
char *permissions_check(int fd, const char *path)
{
	g_autofree char *link = g_strdup_printf("/proc/self/fd/%d", fd);
	g_autofree char *opened = g_file_read_link(link, NULL);
	g_autofree char *here = g_get_current_dir();
	g_autofree char *named = g_build_filename(*path == '/' ? "/" : here, path, NULL);
	struct stat status;
	char *fault;

	/* A terminal or a pipe without a name is the caller's own. */
	if (geteuid() || fstat(fd, &status) || S_ISCHR(status.st_mode) ||
	    (opened && *opened != '/'))
		return NULL;
	fault = check_one(opened ?: path, &status);
	if (!fault && opened)
		fault = check_path(opened, 0);
	return fault || !strcmp(path, "-") ? fault : check_path(named, 0);
}
