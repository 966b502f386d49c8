// SPDX-License-Identifier: GPL-2.0-only
/* What is wrong with the machine, the gravest first. */
#include <math.h>

#include "status/readings/disks.h"
#include "status/readings/mounts.h"
#include "status/screen/fields.h"
#include "status/screen/warnings.h"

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

/*
 *	md0 : active raid1 sdb1[1] sda1[0](F)
 *	      976630464 blocks super 1.2 [2/1] [_U]
 *
 * The container of a firmware's RAID is always inactive.
 */
static void check_array(const struct search *search, const char *name, const char *text)
{
	g_autofree char *members = NULL;

	if (strstr(text, ": inactive") && !strstr(text, "external:"))
		return add(search, WARN_RAID, "RAID inactive", name, "");
	if (strstr(text, ": broken"))
		return add(search, WARN_RAID, "RAID broken", name, "");
	for (const char *at = text; (at = strchr(at, '[')); at++) {
		size_t length = strspn(at + 1, "U_");

		if (at[1 + length] == ']' && memchr(at + 1, '_', length)) {
			members = g_strndup(at, length + 2);
			return add(search, WARN_RAID, "RAID degraded", name, members);
		}
	}
}

static void check_arrays(const struct search *search)
{
	const char *start = strstr(search->readings->arrays, "\nmd");

	while (start++) {
		const char *next = strstr(start, "\nmd");
		g_autofree char *text = next ? g_strndup(start, next - start) : g_strdup(start);
		g_autofree char *name = g_strndup(text, strcspn(text, " :"));

		check_array(search, name, text);
		start = next;
	}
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
	else if (answer && answer->state != DISK_FINE)
		add(search, WARN_MOUNT, titles[answer->state], name, "");
	else if (answer && !answer->read_only)
		check_fill(search, name, answer->percent,
			   isnan(disk->fullest) ? search->settings->fullest : disk->fullest);
}

/* A disk that the settings name has its own label and limit. */
static bool is_named(const struct settings *settings, const struct survey_entry *entry)
{
	for (unsigned int i = 0; i < settings->disks->len; i++) {
		const struct disk *disk = settings->disks->pdata[i];
		const struct disk_answer *answer = probe_answer(disk->probe);

		if (answer && !entry->mounted && answer->state != DISK_FINE &&
		    path_is_within(answer->resolved, entry->point))
			return true;
		/* One partition may be full while the sum of several is not. */
		if (answer && entry->mounted && answer->count == 1 &&
		    answer->devices[0] == entry->device)
			return true;
	}
	return false;
}

static void check_disks(const struct search *search)
{
	const struct survey *survey = probe_answer(search->readings->survey);
	const struct settings *settings = search->settings;

	for (unsigned int i = 0; i < settings->disks->len; i++)
		if (!((struct disk *)settings->disks->pdata[i])->quiet)
			check_disk(search, settings->disks->pdata[i]);
	if (probe_hangs(search->readings->survey))
		add(search, WARN_MOUNT, "No answer", "A disk", "");
	for (int i = 0; survey && i < survey->count; i++) {
		const struct survey_entry *entry = &survey->entries[i];

		if (is_named(settings, entry))
			continue;
		if (entry->mounted)
			check_fill(search, entry->point, entry->percent, settings->fullest);
		else
			add(search, WARN_MOUNT, "Not mounted", entry->point, "");
	}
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
		    "sensor", "");
	}
}

static void check_job(const struct search *search, const struct job *job)
{
	const char *said = job->lines && *job->lines ? *job->lines : "";
	bool limited = !isnan(job->most) || !isnan(job->least);
	double number = limited ? job_number(job) : NAN;
	const char *title = NULL;
	char figure[32];

	if (!isnan(number)) {
		g_snprintf(figure, sizeof(figure), "%.10g%s", number, job->as_bar ? "%" : "");
		said = figure;
	}
	if (job->state == JOB_LATE)
		title = "No answer";
	else if (number > job->most)
		title = "Too high";
	else if (number < job->least)
		title = "Too low";
	else if (job->state == JOB_FAILED)
		title = "Failed";
	else if (job->state == JOB_DONE && limited && isnan(number))
		title = "No number";
	if (title && !job->quiet)
		add(search, WARN_COMMAND, title, job_title(job), said);
}

GArray *warnings_find(const struct settings *settings, const struct readings *readings)
{
	const struct search search = {
		g_array_new(FALSE, FALSE, sizeof(struct warning)), settings, readings
	};

	g_array_set_clear_func(search.warnings, clear_warning);
	check_arrays(&search);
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
