// SPDX-License-Identifier: GPL-2.0-only
/* What should be mounted where. */
#include <mntent.h>
#include <stdio.h>

#include "lib/root.h"
#include "status/readings/fstab.h"

static void clear_entry(void *entry)
{
	g_free(((struct fstab_entry *)entry)->point);
}

/* hasmntopt() of musl would find "ro" in "errors=remount-ro". */
static bool has_option(const struct mntent *line, const char *name)
{
	g_auto(GStrv) options = g_strsplit(line->mnt_opts, ",", 0);

	return g_strv_contains((const char *const *)options, name);
}

/* Its source is such as "server:/folder" or "//server/share". */
static bool is_remote(const struct mntent *line)
{
	const char *source = line->mnt_fsname;

	return has_option(line, "_netdev") || g_str_has_prefix(source, "//") ||
	       (strchr(source, ':') && !g_str_has_prefix(source, "/dev/"));
}

/* Return an array of struct fstab_entry. */
GArray *fstab_read(const GArray *mounts)
{
	GArray *fstab = g_array_new(FALSE, FALSE, sizeof(struct fstab_entry));
	FILE *file = setmntent(root_path("/etc/fstab"), "re");
	struct mntent line;
	char text[4096];

	g_array_set_clear_func(fstab, clear_entry);
	while (file && getmntent_r(file, &line, text, sizeof(text))) {
		struct fstab_entry entry = {
			.on_demand = has_option(&line, "noauto") ||
				     has_option(&line, "x-systemd.automount"),
			.may_be_late = has_option(&line, "nofail") || is_remote(&line),
			.read_only = has_option(&line, "ro"),
		};

		if (*line.mnt_dir != '/' || !strcmp(line.mnt_type, "swap") ||
		    !strcmp(line.mnt_type, "ignore") || !strcmp(line.mnt_fsname, line.mnt_dir))
			continue;
		entry.point = mounts_resolve(mounts, line.mnt_dir);
		g_array_append_val(fstab, entry);
	}
	if (file)
		endmntent(file);
	return fstab;
}

/* Return NULL if nothing is to be mounted there. */
const struct fstab_entry *fstab_find(const GArray *fstab, const char *point)
{
	for (unsigned int i = 0; i < fstab->len; i++)
		if (!strcmp(g_array_index(fstab, struct fstab_entry, i).point, point))
			return &g_array_index(fstab, struct fstab_entry, i);
	return NULL;
}
