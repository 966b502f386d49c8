// SPDX-License-Identifier: GPL-2.0-only
/* Compiling an overlay, and making a Raspberry Pi's firmware load it. */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "setup/overlay.h"
#include "support/files.h"
#include "support/report.h"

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

static const char *find_boot(const char *boot)
{
	const char *const usual[] = { "/boot/firmware", "/boot", NULL };
	const char *const given[] = { boot, NULL };

	for (const char *const *folder = boot ? given : usual; *folder; folder++) {
		g_autofree char *config = find_name(*folder, "config.txt");
		g_autofree char *overlays = find_name(*folder, "overlays");

		if (config && overlays)
			return *folder;
	}
	die("%s has no config.txt and overlays/, as a Raspberry Pi has; %s",
	    boot ?: "/boot", "leave out --install to see the steps for other boards");
}

/* Appending cannot lose what is there, and [all] ends any section for one model. */
static void enable(const char *boot, const char *name)
{
	g_autofree char *path = g_build_filename(boot, "config.txt", NULL);
	g_autofree char *line = g_strdup_printf("^[ \\t]*dtoverlay=%s\\s*$", name);
	g_autofree char *config = attribute_read(boot, "config.txt");
	GRegexCompileFlags flags = G_REGEX_MULTILINE | G_REGEX_RAW;
	FILE *file;

	if (!config)
		die("cannot read %s", path);
	if (g_regex_match_simple("^[ \\t]*dtoverlay=(ssd13|sh1106)", config, flags, 0))
		note("%s loads another OLED overlay; remove it if it is for the same panel", path);
	if (g_regex_match_simple(line, config, flags, 0))
		return;
	file = fopen(path, "ae");
	if (!file || fprintf(file, "\n[all]\ndtoverlay=%s\n", name) < 0 || fclose(file))
		die_errno("write", path);
	printf("Added dtoverlay=%s to %s.\n", name, path);
}

void overlay_install(const char *source, const char *name, const char *boot)
{
	const char *folder = find_boot(boot);
	g_autofree char *path = g_strdup_printf("%s/overlays/%s.dtbo", folder, name);
	GBytes *blob = overlay_compile(source);

	if (access(folder, W_OK))
		die_errno("write to", folder);
	output_save(path, g_bytes_get_data(blob, NULL), g_bytes_get_size(blob));
	g_bytes_unref(blob);
	printf("Wrote %s.\n", path);
	enable(folder, name);
	puts("Reboot, then try: oledctl text hello");
}
