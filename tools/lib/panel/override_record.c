// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file in /run that holds a panel's overrides. A program claims a slot by locking that byte,
 * so the kernel tells who is still there.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/panel/override_record.h"
#include "lib/report.h"

/* Whoever may draw on the panel may use it. */
static int create(const char *path, const struct fbdev *fb)
{
	int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	struct stat device;

	if (fd >= 0 && !fstat(fb->fd, &device) && !fchown(fd, device.st_uid, device.st_gid))
		fchmod(fd, device.st_mode & 0666);
	return fd;
}

/* Call it under the fbdev's lock. */
void record_open(struct record_file *file, const struct fbdev *fb)
{
	g_autofree char *path = panel_make_state_path(fb->panel, "");
	size_t size = sizeof(struct record);
	int fd = open(path, O_RDWR | O_CLOEXEC);
	struct record *record;

	if (fd < 0)
		fd = create(path, fb);
	/* A program that may not write there, as in a container, keeps a record of its own. */
	if (fd < 0 || posix_fallocate(fd, 0, size)) {
		close(fd);
		fd = memfd_create("oledctl", MFD_CLOEXEC);
		posix_fallocate(fd, 0, size);
	}
	record = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (record == MAP_FAILED)
		die_errno("map", path);
	record_close(file);
	*file = (struct record_file){ record, fd, -1 };
}

void record_close(struct record_file *file)
{
	if (!file->record)
		return;
	munmap(g_steal_pointer(&file->record), sizeof(struct record));
	close(file->fd);
}

static struct flock slot_lock(int slot)
{
	return (struct flock){ .l_type = F_WRLCK, .l_start = slot, .l_len = 1 };
}

/* Return false if all are taken. */
bool record_claim_slot(struct record_file *file)
{
	for (int slot = 0; slot < RECORD_SLOTS; slot++) {
		struct flock lock = slot_lock(slot);

		if (!fcntl(file->fd, F_SETLK, &lock)) {
			file->slot = slot;
			record_clear_slot(file);
			return true;
		}
	}
	return false;
}

void record_clear_slot(const struct record_file *file)
{
	for (int setting = 0; setting < SETTING_COUNT; setting++)
		file->record->settings[setting].overrides[file->slot].rank = 0;
}

static bool is_claimed(const struct record_file *file, int slot)
{
	struct flock lock = slot_lock(slot);

	return slot == file->slot || (!fcntl(file->fd, F_GETLK, &lock) && lock.l_type != F_UNLCK);
}

/* Return the override that holds among those of living programs, or NULL. */
const struct override *record_find_winner(const struct record_file *file, int setting)
{
	const struct override *winner = NULL;

	for (int slot = 0; slot < RECORD_SLOTS; slot++) {
		const struct override *override = &file->record->settings[setting].overrides[slot];

		if (override->rank > (winner ? winner->rank : 0) && is_claimed(file, slot))
			winner = override;
	}
	return winner;
}
