// SPDX-License-Identifier: GPL-2.0-only
/* Messages on standard error. */
#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/cleanup.h"
#include "lib/report.h"

static void report(const char *format, va_list args)
{
	flockfile(stderr);
	fputs("oledctl: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	funlockfile(stderr);
}

/* Work is dropped halfway here, so nothing else is tidied up, by us or by the libraries. */
G_GNUC_NORETURN static void leave(int status)
{
	cleanup_run();
	fflush(stdout);
	_exit(status);
}

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(format, args);
	va_end(args);
}

/* The cause may quote its line, whose control characters must not reach a terminal. */
void note_at_line(const char *file, guint64 line, const char *cause)
{
	g_autofree char *plain = g_strdup(cause);

	for (char *at = plain; *at; at++)
		if (g_ascii_iscntrl(*at))
			*at = '?';
	note("%s, line %" G_GUINT64_FORMAT ": %s", file, line, plain);
}

void die(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(format, args);
	va_end(args);
	leave(EXIT_FAILURE);
}

void die_usage(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(format, args);
	va_end(args);
	leave(EXIT_USAGE);
}

/* Return the group whose members may use a device, or NULL. */
static const struct group *group_of_device(const char *path)
{
	struct stat status;

	if (stat(path, &status) || !S_ISCHR(status.st_mode) || !status.st_gid ||
	    !(status.st_mode & 0020))
		return NULL;
	return getgrgid(status.st_gid);
}

void die_errno(const char *action, const char *path)
{
	int error = errno;
	int refused = (error == EACCES || error == EPERM) && geteuid();
	const struct group *group = refused && error == EACCES ? group_of_device(path) : NULL;

	if (group)
		die("cannot %s %s: %s; join the group %s: sudo usermod -aG %s $USER, %s", action,
		    path, g_strerror(error), group->gr_name, group->gr_name, "then log in again");
	die("cannot %s %s: %s%s", action, path, g_strerror(error), refused ? "; try sudo" : "");
}

static void die_of_glib(const char *domain G_GNUC_UNUSED, GLogLevelFlags level G_GNUC_UNUSED,
			const char *message, void *data G_GNUC_UNUSED)
{
	die("%s", strstr(message, "allocat") ? "out of memory" : message);
}

void set_up_reports(void)
{
	/* One write for each line, so that those of several processes do not mix. */
	static char line[BUFSIZ];

	setvbuf(stderr, line, _IOLBF, sizeof(line));
	/* Left alone, GLib ends the program with a trap when it cannot allocate. */
	g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL | G_LOG_FLAG_RECURSION,
			  die_of_glib, NULL);
}
