// SPDX-License-Identifier: GPL-2.0-only
/* Users' files, where "-" is standard input or output, and the small files of sysfs. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/report.h"

#define ACCESS_LIST "system.posix_acl_access"

const char *input_name(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

static int open_or_duplicate(const char *path)
{
	return strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
}

static ssize_t read_some(int fd, void *buffer, size_t size)
{
	ssize_t got;

	do
		got = read(fd, buffer, size);
	while (got < 0 && errno == EINTR);
	return got;
}

int input_open(const char *path)
{
	int fd = open_or_duplicate(path);

	if (fd < 0)
		die_errno("open", input_name(path));
	return fd;
}

size_t input_read(int fd, const char *path, void *buffer, size_t size)
{
	ssize_t got = read_some(fd, buffer, size);

	if (got < 0)
		die_errno("read", input_name(path));
	return got;
}

/*
 * Return the whole file, or NULL. Then either it has more than limit bytes, or
 * *failed is the step that failed and errno tells why.
 */
GByteArray *input_try_load(const char *path, size_t limit, const char **failed)
{
	int fd = open_or_duplicate(path);
	struct stat status = {};
	guint8 chunk[65536];
	GByteArray *data;
	ssize_t got = 0;

	*failed = "open";
	if (fd < 0)
		return NULL;
	/* The size is only a hint: pipes and the files of debugfs claim to be empty. */
	fstat(fd, &status);
	data = status.st_size > (off_t)limit ? NULL : g_byte_array_new();
	while (data && (got = read_some(fd, chunk, sizeof(chunk))))
		if (got < 0 || g_byte_array_append(data, chunk, got)->len > limit)
			g_clear_pointer(&data, g_byte_array_unref);
	*failed = got < 0 ? "read" : NULL;
	close(fd);
	return data;
}

/* Return the whole file, or NULL if it has more than limit bytes. */
GByteArray *input_load(const char *path, size_t limit)
{
	const char *failed;
	GByteArray *data = input_try_load(path, limit, &failed);

	if (failed)
		die_errno(failed, input_name(path));
	return data;
}

/* On failure errno tells why. */
bool output_write(int fd, const void *data, size_t size)
{
	while (size) {
		ssize_t written = write(fd, data, size);

		if (written < 0 && errno != EINTR)
			return false;
		data += MAX(written, 0);
		size -= MAX(written, 0);
	}
	return true;
}

static bool copy_permissions(int fd, const char *path, const struct stat *old)
{
	char list[4096];
	ssize_t size = getxattr(path, ACCESS_LIST, list, sizeof(list));

	return !fchown(fd, old->st_uid, old->st_gid) && !fchmod(fd, old->st_mode & 07777) &&
	       (size <= 0 || !fsetxattr(fd, ACCESS_LIST, list, size, 0));
}

/* Return false if no new file can stand in for the old one, as when that is someone else's. */
static bool replace(const char *path, const struct stat *old, const void *data, size_t size)
{
	g_autofree char *temporary = g_strconcat(path, ".XXXXXX", NULL);
	int fd = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old ? 0600 : 0666);
	bool replaced;
	int error = 0;

	if (fd < 0)
		return false;
	if (!output_write(fd, data, size) || (old && fsync(fd)))
		error = errno;
	replaced = !error && (!old || copy_permissions(fd, path, old)) && !rename(temporary, path);
	close(fd);
	if (!replaced)
		unlink(temporary);
	errno = error;
	if (error)
		die_errno("write", path);
	return replaced;
}

/* What a file grows by is written first, so that a full disk leaves what it held. */
static bool overwrite(int fd, off_t old_size, const void *data, size_t size)
{
	size_t overlap = MIN(old_size, (off_t)size);
	int error;

	if (lseek(fd, overlap, SEEK_SET) >= 0 && output_write(fd, data + overlap, size - overlap))
		return !lseek(fd, 0, SEEK_SET) && output_write(fd, data, overlap) &&
		       !ftruncate(fd, size);
	error = errno;
	if (!ftruncate(fd, old_size))
		errno = error;
	return false;
}

/*
 * A plain file is replaced in one step, so that it is never seen or left half
 * written. Where that would cost it its owner or a link, it is written in place.
 */
void output_save(const char *path, const void *data, size_t size)
{
	struct stat old;
	bool exists = !lstat(path, &old);
	int fd;

	/* A limit on the size of files is then an error like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
	if (!strcmp(path, "-")) {
		if (fwrite(data, 1, size, stdout) != size || fflush(stdout))
			die_errno("write", path);
		return;
	}
	if ((!exists || (S_ISREG(old.st_mode) && old.st_nlink == 1 && !access(path, W_OK))) &&
	    replace(path, exists ? &old : NULL, data, size))
		return;
	fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
	if (fd < 0 || fstat(fd, &old) ||
	    !(S_ISREG(old.st_mode) ? overwrite(fd, old.st_size, data, size) :
				     output_write(fd, data, size)) || close(fd))
		die_errno("write", path);
}

/* Return the value without its newline, or NULL. */
char *attribute_read(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);
	char *value;

	return g_file_get_contents(path, &value, NULL, NULL) ? g_strchomp(value) : NULL;
}

bool attribute_is(const char *folder, const char *name, const char *value)
{
	g_autofree char *actual = attribute_read(folder, name);

	return !g_strcmp0(actual, value);
}

/* On failure errno tells why. */
bool attribute_write(const char *folder, const char *name, const char *value)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	bool written;

	if (fd < 0)
		return false;
	written = dprintf(fd, "%s\n", value) >= 0;
	close(fd);
	return written;
}

/* Return the last part of a symbolic link's target, or NULL. */
char *link_name(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);
	g_autofree char *target = g_file_read_link(path, NULL);

	return target ? g_path_get_basename(target) : NULL;
}

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

/* Return the paths that match a shell pattern, card2 before card10. */
char **find_paths(const char *folder, const char *pattern)
{
	g_autofree char *full = g_build_filename(folder, pattern, NULL);
	glob_t found;
	char **paths;

	if (glob(full, GLOB_NOSORT, NULL, &found))
		return g_new0(char *, 1);
	qsort(found.gl_pathv, found.gl_pathc, sizeof(char *), compare_paths);
	paths = g_strdupv(found.gl_pathv);
	globfree(&found);
	return paths;
}

/* Return the last part of the first path that matches, or NULL. */
char *find_name(const char *folder, const char *pattern)
{
	char **paths = find_paths(folder, pattern);
	char *name = paths[0] ? g_path_get_basename(paths[0]) : NULL;

	g_strfreev(paths);
	return name;
}
