// SPDX-License-Identifier: GPL-2.0-only
/* The system's own files: those under /, or under the folder that OLEDCTL_ROOT names. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/report.h"
#include "lib/root.h"

#define MAX_LINKS 40

static const char *other_root;

static const char *root(void)
{
	return g_getenv("OLEDCTL_ROOT") ?: "";
}

/* Return where an absolute path of the system is. It lasts as long as the program. */
const char *root_path(const char *format, ...)
{
	g_autofree char *inside = NULL;
	g_autofree char *path = NULL;
	va_list args;

	va_start(args, format);
	inside = g_strdup_vprintf(format, args);
	va_end(args);
	path = g_build_filename(root(), inside, NULL);
	return g_intern_string(path);
}

/* Have root_resolve() keep within this folder too, since it is another machine's. */
void root_add_other(const char *folder)
{
	other_root = folder;
}

/* Return the rest of an absolute path that is in the folder, or NULL. */
static const char *below(const char *path, const char *folder)
{
	size_t length = strcmp(folder, "/") ? strlen(folder) : 0;

	return !strncmp(path, folder, length) && strchr("/", path[length]) ? path + length : NULL;
}

/* Return the root that an absolute path is under. The caller frees it. */
static char *root_above(const char *path)
{
	const char *const roots[] = { other_root, root() };

	for (size_t i = 0; i < G_N_ELEMENTS(roots); i++) {
		char *top = roots[i] && *roots[i] ? g_canonicalize_filename(roots[i], NULL) : NULL;

		if (top && below(path, top))
			return top;
		g_free(top);
	}
	return g_strdup("/");
}

/* Go on from the folder in *at, which is a path within top that has no links. */
static void follow(const char *top, char **at, const char *path, int *links)
{
	g_auto(GStrv) names = g_strsplit(path, "/", 0);

	for (char **name = names; *name; name++) {
		g_autofree char *next = g_canonicalize_filename(*name, *at);
		g_autofree char *outside = g_build_filename(top, next, NULL);
		g_autofree char *target = g_file_read_link(outside, NULL);

		if (!target || !strcmp(next, "/")) {
			g_free(*at);
			*at = g_steal_pointer(&next);
			continue;
		}
		if (++*links > MAX_LINKS)
			die("cannot open %s: %s", outside, g_strerror(ELOOP));
		if (*target == '/')
			(*at)[1] = 0;	/* back to the top */
		follow(top, at, below(target, top) ?: target, links);
	}
}

/*
 * Return where a path leads, interned. Unlike with realpath(), the file need not exist, and
 * links lead where they would if the root that the path is under were /.
 */
const char *root_resolve(const char *path)
{
	g_autofree char *absolute = g_canonicalize_filename(path, NULL);
	g_autofree char *top = root_above(absolute);
	g_autofree char *inside = g_strdup("/");
	g_autofree char *resolved = NULL;
	int links = 0;

	follow(top, &inside, below(absolute, top), &links);
	resolved = g_canonicalize_filename(inside + 1, top);
	return g_intern_string(resolved);
}

/* Whether the path leads to a device, a pipe or a socket. An image's /dev is still empty. */
bool root_is_special_file(const char *path)
{
	const char *resolved = root_resolve(path);
	g_autofree char *top = root_above(resolved);
	struct stat status;

	if (stat(resolved, &status))
		return below(below(resolved, top), "/dev");
	return !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

/* Whether it is the system that this program runs on. */
bool root_is_live(void)
{
	return !*root();
}

bool path_exists(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);

	return !access(path, F_OK);
}

bool is_same_file(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}
