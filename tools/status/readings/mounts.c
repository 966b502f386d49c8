// SPDX-License-Identifier: GPL-2.0-only
/* What is mounted where, found out without asking any mount that may hang. */
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>
#include <unistd.h>

#include "status/commands/supervisor.h"
#include "status/readings/mounts.h"

#define MAX_LINKS 40

static void clear_mount(void *data)
{
	struct mount *mount = data;

	g_free(mount->root);
	g_free(mount->point);
	g_free(mount->type);
	g_free(mount->source);
}

/* A sandbox binds folders such as /home onto themselves, which must not pass for their disks. */
static bool is_mere_view(const GArray *mounts, const struct mount *mount)
{
	const struct mount *under = mounts_holding(mounts, mount->point);
	g_autofree char *same = NULL;

	if (!under || under->device != mount->device)
		return false;
	same = g_build_filename(under->root, mount->point + strlen(under->point), NULL);
	return !strcmp(same, mount->root);
}

/* "36 35 98:0 /root /point rw shared:1 - ext4 /dev/sda1 rw,errors=continue" */
static void add_mount(GArray *mounts, const char *line)
{
	enum { NUMBERS = 2, ROOT, POINT, FLAGS, TYPE = 0, SOURCE, OPTIONS };
	const char *dash = strstr(line, " - ");
	g_auto(GStrv) view = g_strsplit(line, " ", FLAGS + 2);
	g_auto(GStrv) system = g_strsplit(dash ? dash + 3 : "", " ", OPTIONS + 1);
	unsigned int major, minor;
	struct mount mount;

	if (g_strv_length(view) <= FLAGS || g_strv_length(system) <= OPTIONS ||
	    sscanf(view[NUMBERS], "%u:%u", &major, &minor) != 2)
		return;
	mount = (struct mount){
		makedev(major, minor), g_strcompress(view[ROOT]), g_strcompress(view[POINT]),
		g_strdup(system[TYPE]), g_strcompress(system[SOURCE]),
		g_str_has_prefix(system[OPTIONS], "ro") || strstr(system[OPTIONS], ",emergency_ro"),
		g_str_has_prefix(view[FLAGS], "rw"),
	};
	if (is_mere_view(mounts, &mount))
		clear_mount(&mount);
	else
		g_array_append_val(mounts, mount);
}

GArray *mounts_read(const char *mountinfo)
{
	GArray *mounts = g_array_new(FALSE, FALSE, sizeof(struct mount));
	FILE *file = fopen(mountinfo, "re");
	char *line = NULL;
	size_t size;

	g_array_set_clear_func(mounts, clear_mount);
	if (!file)
		return mounts;
	while (getline(&line, &size, file) > 0)
		add_mount(mounts, line);
	free(line);
	fclose(file);
	return mounts;
}

/* Such a file system is always full, and never writable. */
bool mount_is_image(const struct mount *mount)
{
	static const char *const types[] = {
		"squashfs", "erofs", "cramfs", "romfs", "iso9660", "udf", "fuse.squashfuse", NULL
	};

	return mount->read_only && g_strv_contains(types, mount->type);
}

bool path_is_within(const char *path, const char *folder)
{
	size_t length = strlen(folder);

	return !strncmp(path, folder, length) && (length == 1 || strchr("/", path[length]));
}

/* Return the mount that a path without links lies on, or NULL. */
const struct mount *mounts_holding(const GArray *mounts, const char *resolved)
{
	const struct mount *all = (const struct mount *)mounts->data, *best = NULL;

	for (unsigned int i = 0; i < mounts->len; i++)
		if (path_is_within(resolved, all[i].point) &&
		    (!best || strlen(all[i].point) >= strlen(best->point)))
			best = &all[i];
	return best;
}

/* Whether a later mount hides it. */
bool mounts_cover(const GArray *mounts, const struct mount *mount)
{
	return mounts_holding(mounts, mount->point) != mount;
}

static bool is_on_fuse(const GArray *mounts, const char *resolved)
{
	const struct mount *mount = mounts_holding(mounts, resolved);

	return mount && g_str_has_prefix(mount->type, "fuse");
}

/* As realpath(), but the path need not exist, and no mount point or FUSE mount is looked into. */
char *mounts_resolve(const GArray *mounts, const char *path)
{
	char *whole = g_canonicalize_filename(path, NULL);
	size_t done = 0;

	for (int links = 0; whole[done] && links < MAX_LINKS;) {
		size_t end = done + 1 + strcspn(whole + done + 1, "/");
		g_autofree char *start = g_strndup(whole, end);
		const struct mount *mount = mounts_holding(mounts, start);
		g_autofree char *target = NULL;
		g_autofree char *folder = NULL;
		g_autofree char *joined = NULL;

		if (!is_on_fuse(mounts, start) && !(mount && !strcmp(mount->point, start)))
			target = g_file_read_link(start, NULL);
		done = target ? 0 : end;
		if (!target)
			continue;
		folder = g_path_get_dirname(start);
		joined = g_strconcat(target, whole + end, NULL);
		g_free(whole);
		whole = g_canonicalize_filename(joined, folder);
		links++;
	}
	return whole;
}

/*
 * Call a function that touches a path. A thread that waits for NFS ends with the program, but not
 * even SIGKILL ends one whose request a FUSE server has taken. There a process does the waiting.
 */
void mounts_visit(const GArray *mounts, const char *resolved,
		  void (*visit)(const char *path, void *result), void *result, size_t size)
{
	void *shared;
	pid_t pid;

	if (!is_on_fuse(mounts, resolved))
		return visit(resolved, result);
	shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (shared == MAP_FAILED)
		return;
	memcpy(shared, result, size);
	pid = fork();
	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		close_inherited_files(0);
		visit(resolved, shared);
		_exit(0);
	}
	if (pid > 0)
		waitpid(pid, NULL, 0);
	memcpy(result, shared, size);
	munmap(shared, size);
}
