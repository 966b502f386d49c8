// SPDX-License-Identifier: GPL-2.0-only
/* The system's own files: those under /, or under the folder that OLEDCTL_ROOT names. */
#include <sys/stat.h>
#include <unistd.h>

#include "lib/root.h"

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
