// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding another program that draws on the same pixels of /dev/fbN. Each oledctl marks its
 * region with shared locks, a byte for a pixel, which stop nobody and end with it. Of any other
 * program only this can be told: that it has the device open for writing.
 */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/overlap.h"
#include "lib/report.h"
#include "lib/root.h"
#include "lib/waiting.h"

#define LOOK_EVERY_MS	1000
#define NOBODY		-1

static struct flock row_lock(const struct fbdev *fb, struct rect region, int row, short type)
{
	return (struct flock){
		.l_type = type,
		.l_start = FBDEV_FIRST_FREE_LOCK + (region.y + row) * fb->panel->width + region.x,
		.l_len = region.width,
	};
}

/* Whole rows join up, so one lock does for them all. */
static struct rect as_rows(const struct fbdev *fb, struct rect region)
{
	if (region.width == fb->panel->width)
		return (struct rect){ 0, region.y, region.width * region.height, 1 };
	return region;
}

static void mark(const struct fbdev *fb, struct rect rows)
{
	for (int row = 0; row < rows.height; row++) {
		struct flock lock = row_lock(fb, rows, row, F_RDLCK);

		fcntl(fb->fd, F_SETLK, &lock);
	}
}

/* The pid is 0 for a process outside our container. */
static pid_t find_marker(const struct fbdev *fb, struct rect rows)
{
	for (int row = 0; row < rows.height; row++) {
		struct flock lock = row_lock(fb, rows, row, F_WRLCK);

		if (!fcntl(fb->fd, F_GETLK, &lock) && lock.l_type != F_UNLCK)
			return MAX(lock.l_pid, 0);
	}
	return NOBODY;
}

/* Only root sees the files of other users' processes. */
static pid_t find_writer(const struct fbdev *fb)
{
	g_auto(GStrv) processes = find_paths(root_path("/proc"), "[0-9]*");

	for (char **process = processes; *process; process++) {
		g_autofree char *name = NULL;

		if (!process_has_open(*process, fb->panel->fb, true))
			continue;
		name = attribute_read(*process, "comm");
		if (name && strcmp(name, "oledctl") && strcmp(name, FBDEV_MESSAGE_PROCESS) &&
		    atoi(strrchr(*process, '/') + 1) != getpid())
			return atoi(strrchr(*process, '/') + 1);
	}
	return NOBODY;
}

/* Return such as "oledctl status (pid 812)" or "python3 clock.py (pid 9)". */
static char *describe(pid_t pid)
{
	g_autofree char *folder = g_strdup_printf("%s/%d", root_path("/proc"), pid);
	g_autofree char *name = attribute_read(folder, "comm");
	g_autofree char *path = g_build_filename(folder, "cmdline", NULL);
	g_autofree char *words = NULL;
	const char *first = "";
	char *description;
	size_t size;

	if (!name)
		return g_strdup("another program");
	if (g_file_get_contents(path, &words, &size, NULL) && strlen(words) + 1 < size)
		first = words + strlen(words) + 1;
	if (*first == '-' || g_str_has_suffix(first, name))
		first = "";
	description = g_strdup_printf("%s%s%.60s (pid %d)", name, *first ? " " : "", first, pid);
	for (char *at = description; *at; at++)
		if (g_ascii_iscntrl(*at))
			*at = '?';
	return description;
}

/* Call it before each picture. It warns once. */
void overlap_warn(const struct fbdev *fb, struct rect region)
{
	bool whole = region.width == fb->panel->width && region.height == fb->panel->height;
	struct rect rows = as_rows(fb, region);
	g_autofree char *name = NULL;
	static gint64 next_look_ms;
	bool first = !next_look_ms;
	pid_t other;

	if (now_ms() < next_look_ms)
		return;
	next_look_ms = now_ms() + LOOK_EVERY_MS;
	if (first)
		mark(fb, rows);
	other = find_marker(fb, rows);
	/* Who names a region may well have left room for the other. */
	if (other == NOBODY && first && whole)
		other = find_writer(fb);
	if (other == NOBODY)
		return;
	next_look_ms = G_MAXINT64;
	name = describe(other);
	note("%s also draws on %s, so each overwrites the other; %s", name, fb->panel->name,
	     "end it, give each a --region, or use oledctl notify");
}
