// SPDX-License-Identifier: GPL-2.0-only
/* We change or remove only what we wrote, and keep a copy of whatever else we replace. */
#include "lib/changes.h"
#include "lib/report.h"
#include "setup/boot/ownership.h"

#define BACKUP_SUFFIX	".oledctl-backup"
#define NOTE_SUFFIX	".oledctl-note"
#define DIGEST_SUFFIX	".oledctl-sha256"
/* A backup can have these from an earlier install. %s is the overlay's name. */
#define OUR_LINES	"^(|\\[all\\]|# oledctl: .*|dtparam=drm_fb0_vc4|" \
			"(dtoverlay|user_overlays)=(oled|%s))$"

/* Call this before planning to change one of the owner's files. The first backup stays. */
void plan_backup(const char *path)
{
	g_autofree char *backup = g_strconcat(path, BACKUP_SUFFIX, NULL);
	g_autoptr(GString) text = boot_load_text(path);

	if (!file_exists(backup))
		change_write(backup, text->str, text->len, "Kept the old %s as %s.",
			     strrchr(path, '/') + 1, backup);
}

static bool will_lack_a_line(const char *path, const GString *backup, const char *name)
{
	g_autoptr(GString) text = file_load_planned(path);
	g_auto(GStrv) lines = g_strsplit_set(text ? text->str : "", "\r\n", 0);
	g_auto(GStrv) old_lines = g_strsplit_set(backup->str, "\r\n", 0);
	g_autofree char *ours = g_strdup_printf(OUR_LINES, name);

	for (char **line = old_lines; *line; line++)
		if (!g_strv_contains((const char *const *)lines, *line) &&
		    !g_regex_match_simple(ours, *line, G_REGEX_RAW, 0))
			return true;
	return false;
}

/* A backup goes only if it has nothing that its file lacks, as it would after a power cut. */
void plan_dropping_backups(const struct boot *boot, const char *name)
{
	const char *const paths[] = { boot->config, boot->user_config, NULL };

	for (const char *const *path = paths; *path; path++) {
		g_autofree char *backup = g_strconcat(*path, BACKUP_SUFFIX, NULL);
		g_autoptr(GString) text = file_load(backup);

		if (text && will_lack_a_line(*path, text, name))
			note("keeping %s: it has lines that %s has lost", backup, *path);
		else
			change_remove(backup);
	}
}

/* An update may have taken the overlay away. A backup from before it was named still tells. */
static bool was_installed(const struct boot *boot, const char *name)
{
	const char *changed = boot->user_config ?: boot->config;
	g_autofree char *backup = g_strconcat(changed, BACKUP_SUFFIX, NULL);
	g_autofree char *mention = g_strdup_printf("(?m)^[^#\\n]*[=\\h]%s(?![\\w.-])", name);
	g_autoptr(GString) text = file_load(backup);

	return boot_has_our_overlay(boot, name) ||
	       (text && !g_regex_match_simple(mention, text->str, G_REGEX_RAW, 0));
}

/* The caller frees it. */
static char *note_path(const struct boot *boot, const char *name)
{
	return g_strconcat(boot->folder, "/", name, NOTE_SUFFIX, NULL);
}

/* Whether it is we who have named the overlay in the boot settings. */
bool line_is_ours(const struct boot *boot, const char *name)
{
	g_autofree char *path = note_path(boot, name);

	return was_installed(boot, name) && !file_exists(path);
}

/* If the owner has named it before we install it, nothing in the line itself would tell. */
void plan_noting_owners_line(const struct boot *boot, const char *name)
{
	static const char text[] = BY_INSTALL
		"The boot settings named this overlay before, so --uninstall leaves that line.\n";
	g_auto(GStrv) names = boot->loader->enabled_overlays(boot);
	g_autofree char *path = note_path(boot, name);

	if (g_strv_contains((const char *const *)names, name) && !was_installed(boot, name))
		plan_adding_file(path, text, "since the line that loads the overlay is yours");
}

void plan_forgetting_owners_line(const struct boot *boot, const char *name)
{
	g_autofree char *path = note_path(boot, name);

	change_remove(path);
}

/* A file that is there already stays as the owner has it. */
void plan_adding_file(const char *path, const char *text, const char *effect)
{
	if (!file_exists(path))
		change_write(path, text, strlen(text), "Wrote %s, %s.", path, effect);
}

/* It goes only if it still has the text that we wrote. */
void plan_removing_file(const char *path, const char *text)
{
	g_autoptr(GString) found = file_load(path);

	change_tidy(path);
	if (found && found->len == strlen(text) && !strcmp(found->str, text))
		change_remove(path);
	else if (found && strstr(found->str, BY_INSTALL))
		note("keeping %s: it has been edited", path);
}

/* Nothing in a ready-made overlay tells whether the owner has changed it, so we note its digest. */
static char *digest_path(const struct boot *boot, const char *name)
{
	return g_strconcat(boot->folder, "/", name, DIGEST_SUFFIX, NULL);
}

static char *digest_of(const GString *blob)
{
	return g_compute_checksum_for_data(G_CHECKSUM_SHA256, (guchar *)blob->str, blob->len);
}

static bool is_our_copy(const struct boot *boot, const char *name, const GString *found)
{
	g_autofree char *path = digest_path(boot, name);
	g_autofree char *digest = digest_of(found);
	g_autoptr(GString) noted = file_load(path);

	return !found->len || (noted && !strcmp(noted->str, digest));
}

/* Call this before planning to copy a ready-made overlay. */
void plan_owning_copies(const struct boot *boot, const char *name, const GString *blob)
{
	g_auto(GStrv) paths = boot->loader->overlay_paths(boot, name);
	g_autofree char *noted = digest_path(boot, name);
	g_autofree char *digest = digest_of(blob);

	for (char **path = paths; *path; path++) {
		g_autofree char *backup = g_strconcat(*path, BACKUP_SUFFIX, NULL);
		g_autoptr(GString) old = file_load(*path);

		if (old && !g_string_equal(old, blob) && !is_our_copy(boot, name, old))
			change_write(backup, old->str, old->len, "Kept the old %s as %s.",
				     strrchr(*path, '/') + 1, backup);
	}
	change_write(noted, digest, strlen(digest), "Wrote %s.", noted);
}

/* @blob is what we would copy now, or NULL if the driver's package has gone. */
void plan_removing_copies(const struct boot *boot, const char *name, const GString *blob)
{
	g_auto(GStrv) paths = boot->loader->overlay_paths(boot, name);
	g_autofree char *noted = digest_path(boot, name);

	for (char **path = paths; *path; path++) {
		g_autoptr(GString) old = file_load(*path);

		if (!old || (blob && g_string_equal(old, blob)) || is_our_copy(boot, name, old))
			change_remove(*path);
		else
			note("keeping %s: it is not as oledctl copied it", *path);
	}
	change_remove(noted);
}
