// SPDX-License-Identifier: GPL-2.0-only
/* Changes to the system's files: planned first, then made all or not at all, and told. */
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "setup/changes.h"
#include "support/files.h"
#include "support/report.h"

#define MAX_FILE_BYTES (1024 * 1024)

struct change {
	char *path;
	GString *before, *after;	/* NULL for no file */
	char *message;
};

/* In the order in which they are made. */
static GList *changes;

/* Return the whole of a small file, or NULL if there is none. */
GString *file_load(const char *path)
{
	GByteArray *data;
	GString *text;

	if (access(path, F_OK) && (errno == ENOENT || errno == ENOTDIR))
		return NULL;
	data = input_load(path, MAX_FILE_BYTES);
	if (!data)
		die("%s is larger than %d KiB", path, MAX_FILE_BYTES / 1024);
	text = g_string_new_len((char *)data->data, data->len);
	g_byte_array_unref(data);
	return text;
}

static void add_change(const struct change *change)
{
	changes = g_list_append(changes, g_memdup2(change, sizeof(*change)));
}

/* The message is printed once it is done. A file that has these contents is left alone. */
void change_write(const char *path, const void *data, size_t size, const char *format, ...)
{
	struct change change = { .before = file_load(path) };
	va_list args;

	if (change.before && change.before->len == size &&
	    !memcmp(change.before->str, data, size)) {
		g_string_free(change.before, TRUE);
		return;
	}
	/* A symbolic link stays one. */
	change.path = realpath(path, NULL) ?: g_strdup(path);
	change.after = g_string_new_len(data, size);
	va_start(args, format);
	change.message = g_strdup_vprintf(format, args);
	va_end(args);
	add_change(&change);
}

void change_remove(const char *path)
{
	struct change change = { .before = file_load(path) };

	if (!change.before)
		return;
	change.path = g_strdup(path);
	change.message = g_strdup_printf("Removed %s.", path);
	add_change(&change);
}

/* The file is written beside its place, synced and renamed. On failure return a message. */
static char *put_file(const char *path, const GString *contents)
{
	GFileSetContentsFlags flags = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
	g_autofree char *folder = g_path_get_dirname(path);
	g_autoptr(GError) error = NULL;
	struct stat old;
	bool existed = !stat(path, &old);

	if (contents ? g_mkdir_with_parents(folder, 0755) : unlink(path))
		return g_strdup(g_strerror(errno));
	if (!contents)
		return NULL;
	if (!g_file_set_contents_full(path, contents->str, contents->len, flags, 0644, &error))
		return g_strdup(error->message);
	/* FAT has neither owners nor modes, and refuses. */
	if (!existed || !chown(path, old.st_uid, old.st_gid))
		chmod(path, existed ? old.st_mode & 07777 : 0644);
	return NULL;
}

static void check_permission(void)
{
	for (const GList *link = changes; link; link = link->next) {
		const struct change *change = link->data;
		g_autofree char *folder = g_path_get_dirname(change->path);

		if (access(folder, W_OK) && (errno == EACCES || errno == EROFS))
			die_errno("write to", folder);
	}
}

static void undo_before(const GList *failed)
{
	for (const GList *link = failed->prev; link; link = link->prev) {
		const struct change *change = link->data;
		g_autofree char *error = put_file(change->path, change->before);

		if (error)
			note("cannot put %s back as it was: %s", change->path, error);
	}
}

/* Return how many changes there were. */
int changes_apply(void)
{
	check_permission();
	for (const GList *link = changes; link; link = link->next) {
		const struct change *change = link->data;
		char *error = put_file(change->path, change->after);

		if (error) {
			undo_before(link);
			die("cannot write %s: %s; nothing was changed", change->path, error);
		}
	}
	for (const GList *link = changes; link; link = link->next)
		puts(((const struct change *)link->data)->message);
	return g_list_length(changes);
}
