// SPDX-License-Identifier: GPL-2.0-only
/* Changes to the system's files: planned first, then made all or not at all, and told. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/changes.h"
#include "lib/files.h"
#include "lib/report.h"
#include "lib/root.h"

#define MAX_FILE_BYTES	(1024 * 1024)
#define TEMPORARY_SUFFIX ".oledctl-new"

struct change {
	const char *path;		/* interned */
	GString *before, *after;	/* NULL for no file */
	char *message;
};

/* In the order in which they are made. */
static GList *changes;
/* The paths, interned, of the temporary files that a killed oledctl has left. */
static GList *leftovers;

/*
 * Wait until no other oledctl changes this folder's files, and keep it so until we end.
 * Call it before reading what is to be changed. The lock is on the folder itself, so that
 * there is no lock file to leave behind.
 */
void changes_lock(const char *folder)
{
	int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd < 0 || !flock(fd, LOCK_EX | LOCK_NB) || errno != EWOULDBLOCK)
		return;
	note("waiting for another program that is changing %s", folder);
	if (flock(fd, LOCK_EX))
		die_errno("lock", folder);
}

/* The same for the udev rules and the saved settings. */
void changes_lock_settings(void)
{
	changes_lock(root_resolve(root_path("/etc")));
}

/* Return the whole of a small file, or NULL if there is none. One that is masked is empty. */
GString *file_load(const char *path)
{
	g_autoptr(GByteArray) data = NULL;

	if (root_is_special_file(path))
		return g_string_new(NULL);
	if (access(root_resolve(path), F_OK) && (errno == ENOENT || errno == ENOTDIR))
		return NULL;
	data = input_load(root_resolve(path), MAX_FILE_BYTES);
	if (!data)
		die("%s is larger than %d KiB", path, MAX_FILE_BYTES / 1024);
	return g_string_new_len((char *)data->data, data->len);
}

/* The same, once the planned changes are made. */
GString *file_load_planned(const char *path)
{
	for (const GList *link = g_list_last(changes); link; link = link->prev) {
		const struct change *change = link->data;
		const GString *after = change->after;

		if (change->path == root_resolve(path))
			return after ? g_string_new_len(after->str, after->len) : NULL;
	}
	return file_load(path);
}

bool file_exists(const char *path)
{
	return root_is_special_file(path) || !access(root_resolve(path), F_OK);
}

/* Leave the file as it is, but remove the temporary files beside it. */
void change_tidy(const char *path)
{
	g_autofree char *folder = g_path_get_dirname(root_resolve(path));
	g_auto(GStrv) found = find_paths(folder, "*" TEMPORARY_SUFFIX);

	for (char **file = found; *file; file++)
		leftovers = g_list_prepend(leftovers, (char *)g_intern_string(*file));
}

static void check_folder(const char *resolved)
{
	g_autofree char *folder = g_path_get_dirname(resolved);

	if (access(folder, W_OK) && (errno == EACCES || errno == EROFS))
		die_errno("write to", folder);
}

/* Die if change_write() would. */
void change_check(const char *path)
{
	if (root_is_special_file(path))
		die("cannot write %s: it leads to %s, which is no plain file; nothing was changed",
		    path, root_resolve(path));
	check_folder(root_resolve(path));
}

static void add_change(const char *path, GString *before, GString *after, char *message)
{
	const struct change change = { path, before, after, message };

	changes = g_list_append(changes, g_memdup2(&change, sizeof(change)));
}

/*
 * The message is printed once it is done. A file that has these contents is left alone, and a
 * symbolic link stays one.
 */
void change_write(const char *path, const void *data, size_t size, const char *format, ...)
{
	g_autoptr(GString) before = file_load(path);
	g_autoptr(GString) after = g_string_new_len(data, size);
	va_list args;

	change_tidy(path);
	if (before && g_string_equal(before, after))
		return;
	change_check(path);
	va_start(args, format);
	add_change(root_resolve(path), g_steal_pointer(&before), g_steal_pointer(&after),
		   g_strdup_vprintf(format, args));
	va_end(args);
}

/* Of a symbolic link only the link goes, and one that masks the file stays. */
void change_remove(const char *path)
{
	g_autofree char *folder = g_path_get_dirname(path);
	g_autofree char *entry = g_strconcat(root_resolve(folder), strrchr(path, '/'), NULL);

	change_tidy(path);
	if (!file_exists(path) || root_is_special_file(path))
		return;
	check_folder(entry);
	add_change(g_intern_string(entry), file_load(path), NULL,
		   g_strdup_printf("Removed %s.", path));
}

static bool write_all(int fd, const GString *contents)
{
	for (size_t done = 0; done < contents->len;) {
		ssize_t written = write(fd, contents->str + done, contents->len - done);

		if (written < 0)
			return false;
		done += written;
	}
	return true;
}

/* The file is written beside its place, synced and renamed. Return 0 or an errno. */
static int replace_file(const char *path, const GString *contents)
{
	g_autofree char *temporary = g_strconcat(path, TEMPORARY_SUFFIX, NULL);
	int fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600), error = 0;
	struct stat old;
	bool existed = !stat(path, &old), is_script = g_str_has_prefix(contents->str, "#!");

	if (fd < 0)
		return errno;
	/* FAT has neither owners nor modes, and refuses. */
	if (existed && fchown(fd, old.st_uid, old.st_gid))
		old.st_mode &= 0777;
	fchmod(fd, existed ? old.st_mode & 07777 : is_script ? 0755 : 0644);
	if (!write_all(fd, contents) || fsync(fd) || rename(temporary, path)) {
		error = errno;
		unlink(temporary);
	}
	close(fd);
	return error;
}

/* contents is NULL to remove the file. Return 0 or an errno. */
static int put_file(const char *path, const GString *contents)
{
	g_autofree char *folder = g_path_get_dirname(path);

	if (contents ? g_mkdir_with_parents(folder, 0755) : unlink(path))
		return errno;
	return contents ? replace_file(path, contents) : 0;
}

static void undo_before(const GList *failed)
{
	for (const GList *link = failed->prev; link; link = link->prev) {
		const struct change *change = link->data;
		int error = put_file(change->path, change->before);

		if (error)
			note("cannot put %s back as it was: %s", change->path, g_strerror(error));
	}
}

/* Return how many changes there were. */
int changes_apply(void)
{
	sigset_t all, usual;

	/* Ctrl-C or a lost connection must not leave half of them made. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	for (const GList *link = leftovers; link; link = link->next)
		unlink(link->data);
	for (const GList *link = changes; link; link = link->next) {
		const struct change *change = link->data;
		int error = put_file(change->path, change->after);

		if (error) {
			undo_before(link);
			die("cannot write %s: %s; nothing was changed", change->path,
			    g_strerror(error));
		}
	}
	sigprocmask(SIG_SETMASK, &usual, NULL);
	for (const GList *link = changes; link; link = link->next)
		puts(((const struct change *)link->data)->message);
	return g_list_length(changes);
}
