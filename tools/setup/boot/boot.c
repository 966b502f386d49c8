// SPDX-License-Identifier: GPL-2.0-only
/* Finding the boot folder, and what all kinds of it have in common. */
#include "lib/changes.h"
#include "lib/report.h"
#include "lib/root.h"
#include "setup/boot/boot.h"
#include "setup/overlay/overlay.h"

static bool try_folder(struct boot *boot, const char *folder, bool is_running)
{
	const struct boot_loader *const loaders[] = { &armbian_loader, &raspberry_pi_loader };

	for (size_t i = 0; i < G_N_ELEMENTS(loaders); i++) {
		*boot = (struct boot){ loaders[i], folder, .is_running = is_running };
		if (loaders[i]->recognise(boot))
			return true;
	}
	return false;
}

/* folder is NULL for the running system's. Return false if it is of no kind that we know. */
bool boot_find(struct boot *boot, const char *folder)
{
	/* Where there is a /boot/firmware, /boot/config.txt only points to it. */
	bool found = try_folder(boot, root_resolve(root_path("/boot/firmware")), true) ||
		     try_folder(boot, root_resolve(root_path("/boot")), true);

	if (!folder || (found && is_same_file(folder, boot->folder)))
		return found;
	root_add_other(folder);
	return try_folder(boot, folder, false);
}

/* Return the path of a file of the boot folder, interned, or NULL if there is none. */
const char *boot_file(const struct boot *boot, const char *name)
{
	g_autofree char *path = g_build_filename(boot->folder, name, NULL);

	return g_file_test(root_resolve(path), G_FILE_TEST_IS_REGULAR) ? g_intern_string(path) :
									  NULL;
}

/* Return the text of a file that a boot loader reads. */
GString *boot_load_text(const char *path)
{
	GString *text = file_load(path);

	if (!text)
		die_errno("read", path);
	if (strlen(text->str) != text->len)
		die("%s is UTF-16 or no text, so it is not understood at boot; save it as UTF-8",
		    path);
	return text;
}

bool boot_has_our_overlay(const struct boot *boot, const char *name)
{
	g_auto(GStrv) paths = boot->loader->overlay_paths(boot, name);

	for (char **path = paths; *path; path++)
		if (overlay_is_ours(*path))
			return true;
	return false;
}
