// SPDX-License-Identifier: GPL-2.0-only
/*
 * The files in /run that hold a panel's overrides. A program claims a slot by locking that byte,
 * so the kernel tells who is still there.
 *
 * Root's programs do what a file says, so only those may write it who could do so themselves.
 * Whoever may draw may blank, but the other settings take more, and have a file of their own.
 * The files are not mapped, since cutting one short would then kill its readers.
 */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/panel/override_record.h"

/* The file gets the owner of @guard, and is closed to all who may not write that. */
static int open_part(const struct panel *panel, const char *suffix, const char *guard)
{
	g_autofree char *path = panel_make_state_path(panel, suffix);
	int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	struct stat rights;

	if (fd >= 0 && !stat(guard, &rights) && !fchown(fd, rights.st_uid, rights.st_gid))
		fchmod(fd, (rights.st_mode & 0222) | (rights.st_mode & 0222) << 1);
	return fd;
}

/* A program that may not write there, as in a container, keeps a record of its own. */
void record_open(struct record *record, const struct panel *panel)
{
	g_autofree char *power = g_build_filename(panel->backlight, "bl_power", NULL);

	record_close(record);
	record->blanking_fd = open_part(panel, ".blanking", panel->fb);
	if (record->blanking_fd >= 0)
		record->controls_fd = open_part(panel, ".controls", power);
}

void record_close(struct record *record)
{
	close(record->blanking_fd);
	close(record->controls_fd);
	*record = (struct record)RECORD_CLOSED;
}

static int file_of(const struct record *record, int setting)
{
	return setting == SETTING_DPMS ? record->blanking_fd : record->controls_fd;
}

/* What a file lacks is empty. */
void record_load(struct record *record)
{
	for (int setting = 0; setting < SETTING_COUNT; setting++) {
		struct recorded_setting now = {};

		if (pread(file_of(record, setting), &now, sizeof(now), setting * sizeof(now)) < 0)
			continue;
		record->settings[setting] = now;
		record->stored[setting] = now;
	}
}

static void keep_to_itself(struct record *record, int setting)
{
	int *fd = setting == SETTING_DPMS ? &record->blanking_fd : &record->controls_fd;

	close(*fd);
	*fd = -1;
}

/* Where /run is full, this process can still undo its own changes. */
void record_store(struct record *record)
{
	for (int setting = 0; setting < SETTING_COUNT; setting++) {
		const struct recorded_setting *now = &record->settings[setting];
		ssize_t size = sizeof(*now);

		if (memcmp(now, &record->stored[setting], size) &&
		    pwrite(file_of(record, setting), now, size, setting * size) != size)
			keep_to_itself(record, setting);
		record->stored[setting] = *now;
	}
}

static struct flock slot_lock(int slot)
{
	return (struct flock){ .l_type = F_WRLCK, .l_start = slot, .l_len = 1 };
}

static bool lock_slot(int fd, int slot)
{
	struct flock lock = slot_lock(slot);

	return fd < 0 || !fcntl(fd, F_SETLK, &lock);
}

/* Return false if all are taken. */
bool record_claim_slot(struct record *record)
{
	for (int slot = 0; slot < RECORD_SLOTS; slot++) {
		if (lock_slot(record->blanking_fd, slot) && lock_slot(record->controls_fd, slot)) {
			record->slot = slot;
			record_clear_slot(record);
			return true;
		}
	}
	return false;
}

void record_clear_slot(struct record *record)
{
	for (int setting = 0; setting < SETTING_COUNT; setting++)
		record->settings[setting].overrides[record->slot].rank = 0;
}

static bool is_claimed(const struct record *record, int setting, int slot)
{
	struct flock lock = slot_lock(slot);

	return slot == record->slot ||
	       (!fcntl(file_of(record, setting), F_GETLK, &lock) && lock.l_type != F_UNLCK);
}

/* Return the override that holds among those of living programs, or NULL. */
const struct override *record_find_winner(const struct record *record, int setting)
{
	const struct override *winner = NULL;

	for (int slot = 0; slot < RECORD_SLOTS; slot++) {
		const struct override *override = &record->settings[setting].overrides[slot];

		if (override->rank > (winner ? winner->rank : 0) &&
		    is_claimed(record, setting, slot))
			winner = override;
	}
	return winner;
}
