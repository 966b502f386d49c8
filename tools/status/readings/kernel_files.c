// SPDX-License-Identifier: GPL-2.0-only
/* Reading /proc and /sys at each update, cheaply. Only for the main thread. */
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#include "lib/root.h"
#include "status/readings/kernel_files.h"

#define MAX_FILE	65536
#define SHORT_READ	2048	/* the kernel gives nearly a page, unless that is all */

/* The files of /proc are never replaced, and opening one costs more than reading it. */
static int open_kernel_file(const char *path, bool *kept)
{
	static GHashTable *open_files;
	void *known;
	int fd;

	if (!open_files)
		open_files = g_hash_table_new(g_str_hash, g_str_equal);
	*kept = g_hash_table_lookup_extended(open_files, path, NULL, &known);
	if (*kept)
		return GPOINTER_TO_INT(known);
	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	*kept = fd >= 0 && g_str_has_prefix(path, "/proc/");
	if (*kept)
		g_hash_table_insert(open_files, g_strdup(path), GINT_TO_POINTER(fd));
	return fd;
}

/* Return its start, or "" if it cannot be read. That lasts until the next call. */
static const char *read_kernel_file(const char *path)
{
	static char text[MAX_FILE + 1];
	ssize_t got = SHORT_READ;
	size_t size = 0;
	bool kept;
	int fd = open_kernel_file(path, &kept);

	while (fd >= 0 && got >= SHORT_READ) {
		got = pread(fd, text + size, MAX_FILE - size, size);
		size += MAX(0, got);
	}
	if (fd >= 0 && !kept)
		close(fd);
	text[size] = '\0';
	return text;
}

const char *read_system_file(const char *path)
{
	return read_kernel_file(root_is_live() ? path : root_path("%s", path));
}

/* Return NAN if there is none. */
double number_after(const char *text, const char *label)
{
	const char *start = strstr(text, label);
	double number;
	char *end;

	if (!start)
		return NAN;
	start += strlen(label);
	number = g_ascii_strtod(start, &end);
	return end == start || !(fabs(number) < 1e15) ? NAN : number;
}

double read_number(const char *path)
{
	return number_after(read_kernel_file(path), "");
}
