// SPDX-License-Identifier: GPL-2.0-only
/* What is wrong with the machine, the gravest first. */
#include <math.h>

#include "lib/waiting.h"
#include "status/screen/fields.h"
#include "status/screen/warnings.h"

#define KEY_FAULT_MS	60000	/* no later run may come to end that warning */
#define BOOT_SECONDS	90	/* as long as systemd waits for a disk */

struct search {
	GArray *warnings;
	const struct settings *settings;
	const struct readings *readings;
};

static void clear_warning(void *warning)
{
	g_free(((struct warning *)warning)->subject);
	g_free(((struct warning *)warning)->figure);
}

static void add(const struct search *search, enum warning_kind kind, const char *title,
		const char *subject, const char *figure)
{
	struct warning warning;

	if (search->settings->quiet[kind])
		return;
	warning = (struct warning){ title, g_utf8_make_valid(subject, -1), g_strdup(figure) };
	g_array_append_val(search->warnings, warning);
}

static void check_raids(const struct search *search)
{
	static const char *const titles[] = {
		[RAID_DEGRADED] = "RAID degraded", [RAID_BROKEN] = "RAID broken",
		[RAID_INACTIVE] = "RAID inactive",
	};

	for (unsigned int i = 0; i < search->readings->raids->len; i++) {
		const struct raid *raid = &g_array_index(search->readings->raids, struct raid, i);

		if (raid->state != RAID_OK)
			add(search, WARN_RAID, titles[raid->state], raid->name,
			    raid->state == RAID_DEGRADED ? raid->members : "");
	}
}

static bool is_booting(const struct search *search)
{
	return search->readings->uptime < BOOT_SECONDS;
}

static void check_damage(const struct search *search, const char *name, enum damage damage)
{
	if (damage)
		add(search, WARN_MOUNT, damage == DAMAGE_READ_ONLY ? "Read-only" : "Disk errors",
		    name, "");
}

static void check_fill(const struct search *search, const char *name, double percent, double limit)
{
	g_autofree char *figure = percent > limit ? g_strdup_printf("%.0f%%", percent) : NULL;

	if (figure)
		add(search, WARN_DISK, "Disk full", name, figure);
}

static void check_disk(const struct search *search, const struct disk *disk)
{
	static const char *const titles[] = {
		[DISK_MISSING] = "Disk missing", [DISK_UNMOUNTED] = "Not mounted",
		[DISK_UNREADABLE] = "Cannot read",
	};
	const struct disk_answer *answer = probe_answer(disk->probe);
	const char *name = disk->label ?: disk_path(disk);

	if (probe_hangs(disk->probe))
		add(search, WARN_MOUNT, "No answer", name, "");
	if (!answer || (is_booting(search) &&
			(answer->state == DISK_MISSING || answer->state == DISK_UNMOUNTED)))
		return;
	if (answer->state != DISK_FINE)
		return add(search, WARN_MOUNT, titles[answer->state], name, "");
	check_damage(search, name, answer->damage);
	if (!answer->read_only)
		check_fill(search, name, answer->percent,
			   isnan(disk->fullest) ? search->settings->fullest : disk->fullest);
}

/* A disk that the settings name has its own label and limit. */
static bool is_named(const struct settings *settings, const struct local_disk *local)
{
	for (unsigned int i = 0; i < settings->disks->len; i++) {
		const struct disk *disk = settings->disks->pdata[i];
		const struct disk_answer *answer = probe_answer(disk->probe);

		if (answer && !local->mounted && answer->state != DISK_FINE &&
		    path_is_within(answer->resolved, local->point))
			return true;
		/* One partition may be full while the sum of several is not. */
		if (answer && local->mounted && answer->counted.count == 1 &&
		    (answer->pool ?: answer->counted.devices[0]) == local->device)
			return true;
	}
	return false;
}

static void check_local_disk(const struct search *search, const struct local_disk *disk)
{
	if (!disk->mounted && !(disk->may_be_late && is_booting(search)))
		add(search, WARN_MOUNT, "Not mounted", disk->point, "");
	check_damage(search, disk->point, disk->damage);
	if (!disk->read_only)
		check_fill(search, disk->point, disk->percent, search->settings->fullest);
}

static void check_disks(const struct search *search)
{
	const struct local_disks *local = probe_last_answer(search->readings->local_disks);
	const struct settings *settings = search->settings;

	for (unsigned int i = 0; i < settings->disks->len; i++)
		if (!((struct disk *)settings->disks->pdata[i])->quiet)
			check_disk(search, settings->disks->pdata[i]);
	if (probe_hangs(search->readings->local_disks))
		add(search, WARN_MOUNT, "No answer", "A disk", "");
	for (int i = 0; local && i < local->count; i++)
		if (!is_named(settings, &local->all[i]))
			check_local_disk(search, &local->all[i]);
}

static void check_temperature(const struct search *search)
{
	const struct probe *sensor = search->settings->sensor;
	g_autofree char *figure = NULL;

	if (search->readings->hot) {
		figure = format_temperature(search->settings, search->readings->celsius);
		add(search, WARN_TEMPERATURE, sensor ? "Too hot" : "CPU hot", "", figure);
	} else if (sensor && !probe_is_pending(sensor) && isnan(search->readings->celsius)) {
		add(search, WARN_TEMPERATURE, probe_hangs(sensor) ? "No answer" : "Cannot read",
		    "sensor", search->readings->sensor_fault ?: "");
	}
}

static void check_job(const struct search *search, const struct job *job)
{
	const char *said = job->lines && *job->lines ? *job->lines : "";
	bool limited = !isnan(job->most) || !isnan(job->least);
	bool high = job->highest.value > job->most, low = job->lowest.value < job->least;
	const struct job_number *worst = low && !high ? &job->lowest : &job->highest;
	const char *title = NULL;
	char figure[32];

	if (limited && !isnan(worst->value)) {
		g_snprintf(figure, sizeof(figure), "%.10g%s", worst->value, job->as_bar ? "%" : "");
		/* Of several lines, the whole one tells which it is. */
		said = job->lines[1] && *job->lines[1] ? worst->line : figure;
	}
	if (job->state == JOB_LATE)
		title = "No answer";
	else if (high)
		title = "Too high";
	else if (low)
		title = "Too low";
	else if (job->state == JOB_FAILED)
		title = "Failed";
	else if (job->state == JOB_DONE && limited && isnan(worst->value))
		title = "No number";
	if (title && !job->quiet && (!job->on_key || now_ms() - job->ended_ms < KEY_FAULT_MS))
		add(search, WARN_COMMAND, title, job_title(job), said);
}

GArray *warnings_find(const struct settings *settings, const struct readings *readings)
{
	const struct search search = {
		g_array_new(FALSE, FALSE, sizeof(struct warning)), settings, readings
	};

	g_array_set_clear_func(search.warnings, clear_warning);
	check_raids(&search);
	check_disks(&search);
	check_temperature(&search);
	if (readings->low_voltage)
		add(&search, WARN_VOLTAGE, "Low voltage", "Power supply", "");
	if (settings->unsafe)
		add(&search, WARN_COMMAND, "Refused", "Unsafe settings", "");
	for (unsigned int i = 0; i < settings->jobs->len; i++)
		check_job(&search, settings->jobs->pdata[i]);
	if (readings->network.lacks_interface)
		add(&search, WARN_INTERFACE, "No interface", settings->interface, "");
	return search.warnings;
}

/* Its figure may have changed. */
bool warning_is_same(const struct warning *one, const struct warning *other)
{
	return !strcmp(one->title, other->title) && !strcmp(one->subject, other->subject);
}
