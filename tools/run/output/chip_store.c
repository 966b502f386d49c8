// SPDX-License-Identifier: GPL-2.0-only
/*
 * The stand-in's RAM and registers from one run to the next. The file holds them as they are in
 * memory, so it is in a folder that only root can reach, and lasts until the next boot at most.
 */
#include <sys/stat.h>

#include "run/output/chip_store.h"

#define FOLDER		"/run/oledctl-run"
#define DIGEST_SIZE	32

struct stored {
	struct chip chips[FAMILIES];
	guint8 digest[DIGEST_SIZE];
};

/*
 * The digest no longer fits once the file is damaged, oledctl is another, the driver has been
 * bound anew, or the panel has another picture.
 */
static void make_digest(guint8 *digest, const struct stored *stored, const struct panel *panel,
			const struct bitmap *picture)
{
	g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
	gsize size = DIGEST_SIZE;

	g_checksum_update(sum, (const guchar *)stored->chips, sizeof(stored->chips));
	g_checksum_update(sum, (const guchar *)OLEDCTL_VERSION, -1);
	g_checksum_update(sum, (const guchar *)&panel->binding, sizeof(panel->binding));
	g_checksum_update(sum, picture->pixels, picture->width * picture->height);
	g_checksum_get_digest(sum, digest, &size);
}

static bool folder_is_private(void)
{
	struct stat folder;

	return !lstat(FOLDER, &folder) && S_ISDIR(folder.st_mode) && !folder.st_uid &&
	       !(folder.st_mode & 0077);
}

/* @picture is what the panel is left with. Where /run cannot be written, nothing is kept. */
void chip_store_save(const struct panel *panel, const struct bitmap *picture,
		     const struct chip chips[FAMILIES])
{
	g_autofree char *path = g_build_filename(FOLDER, panel->name, NULL);
	g_autofree struct stored *stored = g_new0(struct stored, 1);

	memcpy(stored->chips, chips, sizeof(stored->chips));
	make_digest(stored->digest, stored, panel, picture);
	g_mkdir_with_parents(FOLDER, 0700);
	if (folder_is_private())
		g_file_set_contents(path, (const char *)stored, sizeof(*stored), NULL);
}

/* @picture is what the panel has now. Return whether @chips have been replaced. */
bool chip_store_load(const struct panel *panel, const struct bitmap *picture,
		     struct chip chips[FAMILIES])
{
	g_autofree char *path = g_build_filename(FOLDER, panel->name, NULL);
	g_autofree struct stored *stored = NULL;
	guint8 digest[DIGEST_SIZE];
	gsize size;

	if (!folder_is_private() || !g_file_get_contents(path, (char **)&stored, &size, NULL) ||
	    size != sizeof(*stored))
		return false;
	make_digest(digest, stored, panel, picture);
	if (memcmp(digest, stored->digest, sizeof(digest)))
		return false;
	memcpy(chips, stored->chips, sizeof(stored->chips));
	return true;
}
