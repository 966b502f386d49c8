// SPDX-License-Identifier: GPL-2.0-only
/* Compiling an overlay, and recognising a compiled one. */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/report.h"
#include "lib/root.h"
#include "setup/overlay/overlay.h"

#define MAX_BLOB_BYTES 65536

GBytes *overlay_compile(const char *source)
{
	static const char *const dtc[] = { "dtc", "-I", "dts", "-O", "dtb", NULL };
	guint8 *blob = g_malloc(MAX_BLOB_BYTES);
	int in, out, status = -1;
	size_t size = 0, got;
	GError *error = NULL;
	GPid pid;

	if (!g_spawn_async_with_pipes(NULL, (char **)dtc, NULL, G_SPAWN_SEARCH_PATH |
				      G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &pid, &in, &out, NULL,
				      &error))
		die("%s; install the package device-tree-compiler", error->message);
	dprintf(in, "%s", source);
	close(in);
	while ((got = input_read(out, "dtc's output", blob + size, MAX_BLOB_BYTES - size)))
		size += got;
	close(out);
	waitpid(pid, &status, 0);
	if (status)
		die("dtc could not compile the overlay");
	return g_bytes_new_take(blob, size);
}

/* Whether a compiled overlay has that name or string in it. */
bool overlay_mentions(const char *path, const char *text)
{
	g_autofree char *blob = NULL;
	gsize size;

	return !root_is_special_file(path) &&
	       g_file_get_contents(root_resolve(path), &blob, &size, NULL) &&
	       memmem(blob, size, text, strlen(text) + 1);
}

/* Ours describe one of our chips, and have neither parameters nor labels of their own. */
bool overlay_is_ours(const char *path)
{
	if (overlay_mentions(path, "__overrides__") || overlay_mentions(path, "__symbols__"))
		return false;
	for (const struct module *module = modules; module->name; module++)
		if (overlay_mentions(path, module->compatible))
			return true;
	return false;
}

/* Whether a compatible, a modalias or an overlay's name speaks of one of our chips. */
bool names_our_chip(const char *text)
{
	for (const struct module *module = modules; text && module->name; module++)
		if (strstr(text, module_chip(module)))
			return true;
	return text && strstr(text, "ssd1307");
}
