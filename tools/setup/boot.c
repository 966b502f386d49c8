// SPDX-License-Identifier: GPL-2.0-only
/* Finding the boot folder, and what all kinds of it have in common. */
#include "panel/root.h"
#include "setup/boot.h"
#include "setup/changes.h"
#include "setup/overlay.h"
#include "support/report.h"

#define BACKUP_SUFFIX ".oledctl-backup"

static bool try_folder(struct boot *boot, const char *folder)
{
	const struct boot_loader *const loaders[] = { &armbian_loader, &raspberry_pi_loader };

	for (size_t i = 0; i < G_N_ELEMENTS(loaders); i++) {
		g_autofree char *config = g_build_filename(folder, loaders[i]->config, NULL);

		if (g_file_test(config, G_FILE_TEST_IS_REGULAR)) {
			*boot = (struct boot){ loaders[i], folder, g_intern_string(config) };
			return true;
		}
	}
	return false;
}

/* folder is NULL for the running system's. Return false if it is of no kind that we know. */
bool boot_find(struct boot *boot, const char *folder)
{
	/* Where there is a /boot/firmware, /boot/config.txt only points to it. */
	bool found = try_folder(boot, root_path("/boot/firmware")) ||
		     try_folder(boot, root_path("/boot"));

	if (folder && !(found && is_same_file(folder, boot->folder)))
		return try_folder(boot, folder);
	boot->is_running = true;
	return found;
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

/* Call this before planning to write the edited configuration. The first backup stays. */
void boot_plan_backup(const struct boot *boot, const GString *edited)
{
	g_autofree char *backup = g_strconcat(boot->config, BACKUP_SUFFIX, NULL);
	g_autoptr(GString) text = boot_load_text(boot->config);

	if (!g_string_equal(text, edited) && !g_file_test(backup, G_FILE_TEST_EXISTS))
		change_write(backup, text->str, text->len, "Kept the old %s as %s.",
			     boot->loader->config, backup);
}

void boot_plan_dropping_backup(const struct boot *boot)
{
	g_autofree char *backup = g_strconcat(boot->config, BACKUP_SUFFIX, NULL);

	change_remove(backup);
}

bool boot_has_our_overlay(const struct boot *boot, const char *name)
{
	g_auto(GStrv) paths = boot->loader->overlay_paths(boot, name);

	for (char **path = paths; *path; path++)
		if (overlay_is_ours(*path))
			return true;
	return false;
}
