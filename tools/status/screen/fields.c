// SPDX-License-Identifier: GPL-2.0-only
/* What each field of a page says. One whose reading is missing gives no cell. */
#include <math.h>

#include "status/screen/fields.h"

#define HOST_COLUMNS	8
#define MAX_JOB_LINES	16

struct context {
	GArray *cells;
	const struct settings *settings;
	const struct readings *readings;
};

static void add(struct context *context, struct cell cell)
{
	g_array_append_val(context->cells, cell);
}

static int columns_of(const char *text)
{
	return MAX(1, g_utf8_strlen(text, -1));
}

static char *format_time(const struct context *context, const char *format)
{
	char text[256];

	return g_utf8_make_valid(text, strftime(text, sizeof(text), format,
						&context->readings->time));
}

static void add_host(struct context *context)
{
	struct cell cell = { .icon = "home", .heading = true };

	if (!*context->readings->host)
		return;
	cell.text = g_utf8_make_valid(context->readings->host, -1);
	cell.columns = MIN(columns_of(cell.text), HOST_COLUMNS);
	add(context, cell);
}

static void add_moment(struct context *context, const char *chosen, const char *usual,
		       const char *brief)
{
	struct cell cell = { .fixed_width = true, .heading = true };

	cell.text = format_time(context, chosen ?: usual);
	cell.brief = format_time(context, chosen ?: brief);
	cell.columns = columns_of(cell.brief);
	add(context, cell);
}

static void add_time(struct context *context)
{
	add_moment(context, context->settings->time_format, "%H:%M:%S", "%H:%M");
}

static void add_date(struct context *context)
{
	add_moment(context, context->settings->date_format, "%a %d %b", "%d %b");
}

static void add_clock(struct context *context)
{
	char *text = format_time(context, context->settings->time_format ?: "%H:%M");

	add(context, (struct cell){ CELL_CLOCK, .text = text });
}

static void add_address(struct context *context)
{
	const struct network *network = &context->readings->network;
	const char *text = *network->address ? network->address : "no network";
	const char *icon = !*network->address ? "warning" :
			   g_str_has_prefix(network->interface, "wl") ? "wifi" : "network";
	struct cell cell = { .icon = icon, .text = g_strdup(text), .columns = columns_of(text) };

	cell.wraps = strchr(text, ':');
	add(context, cell);
}

char *format_temperature(const struct settings *settings, double celsius)
{
	double degrees = settings->fahrenheit ? celsius * 1.8 + 32 : celsius;

	/* The sum turns -0 into 0. */
	return g_strdup_printf("%.0f°%c", rint(degrees) + 0.0, settings->fahrenheit ? 'F' : 'C');
}

static void add_temperature(struct context *context)
{
	struct cell cell = { .icon = "temperature", .fixed_width = true };

	if (isnan(context->readings->celsius))
		return;
	cell.text = format_temperature(context->settings, context->readings->celsius);
	cell.columns = columns_of(cell.text);
	add(context, cell);
}

static void add_gauge(struct context *context, const char *icon, const char *name, double percent,
		      bool needs_name)
{
	struct cell cell = { CELL_GAUGE, icon, .percent = percent, .needs_name = needs_name };

	if (!isfinite(percent))
		return;
	cell.name = g_strdup(name);
	cell.text = g_strdup_printf("%ld%%", lround(percent));
	add(context, cell);
}

static void add_named_text(struct context *context, const char *icon, const char *name,
			   const char *text)
{
	struct cell cell = { .icon = icon, .text = g_strdup(text) };

	cell.name = name ? g_strconcat(name, ":", NULL) : NULL;
	add(context, cell);
}

static void add_cpu(struct context *context)
{
	add_gauge(context, "cpu", "CPU", context->readings->cpu, false);
}

static void add_memory(struct context *context)
{
	add_gauge(context, "memory", "RAM", context->readings->memory, false);
}

static void add_swap(struct context *context)
{
	add_gauge(context, "memory", "Swap", context->readings->swap, true);
}

/* As "df -h" gives it: in powers of 1024, and rounded up. */
static char *format_size(double bytes)
{
	const char *unit = "KMGTPE";
	double size = bytes / 1024;

	for (; ceil(size) > 999 && unit[1]; unit++)
		size /= 1024;
	if (ceil(size * 10) < 100)
		return g_strdup_printf("%.1f%c", ceil(size * 10) / 10, *unit);
	return g_strdup_printf("%.0f%c", ceil(size), *unit);
}

static void add_disk_gauge(struct context *context, const char *name, double percent, double size,
			   bool needs_name)
{
	g_autofree char *valid = g_utf8_make_valid(name, -1);
	GArray *cells = context->cells;

	add_gauge(context, "disk", valid, percent, needs_name);
	g_array_index(cells, struct cell, cells->len - 1).detail = format_size(size);
}

static bool is_on_page(const struct local_disk *disk)
{
	return !disk->minor && isfinite(disk->percent);
}

static void add_local_disks(struct context *context, const struct local_disks *disks)
{
	const struct local_disk *end = disks->all + disks->count;

	for (const struct local_disk *disk = disks->all; disk < end; disk++) {
		int others = 0, namesakes = 0;

		if (!is_on_page(disk))
			continue;
		for (const struct local_disk *other = disks->all; other < end; other++) {
			if (other != disk && is_on_page(other)) {
				others++;
				namesakes += !strcmp(other->name, disk->name);
			}
		}
		add_disk_gauge(context, !others ? "Disk" : namesakes ? disk->point : disk->name,
			       disk->percent, disk->size, others);
	}
}

static void add_named_disk(struct context *context, const struct disk *disk, bool alone)
{
	static const char *const troubles[] = {
		[DISK_MISSING] = "missing", [DISK_UNMOUNTED] = "not mounted",
		[DISK_UNREADABLE] = "cannot read",
	};
	const struct disk_answer *answer = probe_answer(disk->probe);
	g_autofree char *last = g_path_get_basename(disk_path(disk));
	const char *name = disk->label ?: alone ? "Disk" : last;

	if (probe_hangs(disk->probe))
		add_named_text(context, "warning", name, "no answer");
	else if (!answer)
		add_named_text(context, "disk", name, "…");
	else if (answer->state != DISK_FINE)
		add_named_text(context, "warning", name, troubles[answer->state]);
	else
		add_disk_gauge(context, name, answer->percent, answer->size, disk->label || !alone);
}

static void add_disk(struct context *context)
{
	const struct local_disks *local = probe_last_answer(context->readings->local_disks);
	const GPtrArray *disks = context->settings->disks;

	if (local && !disks->len)
		add_local_disks(context, local);
	for (unsigned int i = 0; i < disks->len; i++)
		add_named_disk(context, disks->pdata[i], disks->len == 1);
}

static void add_raid(struct context *context)
{
	static const char *const states[] = {
		[RAID_OK] = "ok", [RAID_DEGRADED] = "degraded", [RAID_BROKEN] = "broken",
		[RAID_INACTIVE] = "inactive",
	};
	const GArray *raids = context->readings->raids;

	for (unsigned int i = 0; i < raids->len; i++) {
		const struct raid *raid = &g_array_index(raids, struct raid, i);
		g_autoptr(GString) text = g_string_new(raid->name);

		if (*raid->level)
			g_string_append_printf(text, " %s", raid->level);
		if (raid->state != RAID_OK || !raid->action)
			g_string_append_printf(text, " %s", states[raid->state]);
		if (raid->action)
			g_string_append_printf(text, ", %s %d%%", raid->action, raid->percent);
		if (g_utf8_validate(text->str, -1, NULL))
			add_named_text(context, raid->state ? "warning" : "check", NULL, text->str);
	}
}

static void add_drives(struct context *context)
{
	const struct probe *probe = context->readings->drives;
	const struct sensor_list *drives = probe ? probe_answer(probe) : NULL;

	for (int i = 0; drives && i < drives->count; i++) {
		g_autofree char *heat = format_temperature(context->settings, drives->all[i].value);
		g_autofree char *name = g_utf8_make_valid(drives->all[i].name, -1);
		struct cell cell = { .icon = "temperature", .begins_row = !i };

		cell.text = g_strjoin(" ", name, heat, NULL);
		cell.columns = columns_of(cell.text);
		add(context, cell);
	}
}

static void add_fan(struct context *context)
{
	const struct probe *probe = context->readings->fans;
	const struct sensor_list *fans = probe ? probe_answer(probe) : NULL;

	for (int i = 0; fans && i < fans->count; i++) {
		const struct sensor *fan = &fans->all[i];
		struct cell cell = { .icon = "fan", .columns = fan->is_percent ? 4 : 8 };

		cell.text = g_strdup_printf("%.0f%s", fan->value, fan->is_percent ? "%" : " rpm");
		add(context, cell);
	}
}

static void add_rate(struct context *context, const char *icon, double rate)
{
	static const char *const prefixes[] = { "", "k", "M", "G", "T" };
	struct cell cell = { .icon = icon, .columns = 4 };
	size_t power = 0;
	int decimals;

	if (!isfinite(rate))
		return;
	for (; rate >= 999.5 && power + 1 < G_N_ELEMENTS(prefixes); power++)
		rate /= 1000;
	decimals = power && rate < 9.95;
	cell.text = g_strdup_printf("%.*f %sB/s", decimals, rate, prefixes[power]);
	cell.brief = g_strdup_printf("%.*f%s", decimals, rate, prefixes[power]);
	add(context, cell);
}

static void add_network(struct context *context)
{
	unsigned int first = context->cells->len;

	add_rate(context, "down", context->readings->network.received);
	add_rate(context, "up", context->readings->network.sent);
	if (first < context->cells->len)
		g_array_index(context->cells, struct cell, first).begins_row = true;
}

static void add_load(struct context *context)
{
	struct cell cell = { .icon = "gauge", .columns = 5 };

	if (isnan(context->readings->load))
		return;
	cell.text = g_strdup_printf("%.2f", context->readings->load);
	add(context, cell);
}

static void add_uptime(struct context *context)
{
	struct cell cell = { .icon = "power", .columns = 8 };
	long long minutes;

	if (isnan(context->readings->uptime))
		return;
	minutes = context->readings->uptime / 60;
	if (minutes < 24 * 60)
		cell.text = g_strdup_printf("%lldh %lldm", minutes / 60, minutes % 60);
	else
		cell.text = g_strdup_printf("%lldd %lldh", minutes / 60 / 24, minutes / 60 % 24);
	add(context, cell);
}

static void add_graph(struct context *context)
{
	struct cell cell = { CELL_GRAPH, .history = &context->readings->cpu_history };

	if (!isnan(context->readings->cpu))
		add(context, cell);
}

static void add_job(struct context *context, const struct job *job)
{
	static const char *const troubles[] = {
		[JOB_FAILED] = "failed", [JOB_LATE] = "no answer", [JOB_REFUSED] = "refused",
	};
	char **lines = job->lines;

	if (job->state == JOB_PENDING)
		return add_named_text(context, job->icon, job->label, "…");
	if (!lines)
		return add_named_text(context, job->icon, job_title(job), troubles[job->state]);
	if (job->as_bar && fabs(job->percent) < 1000)
		return add_gauge(context, job->icon, job_title(job), job->percent,
				 job->label || !job->icon);
	for (char **line = lines; *line && line < lines + MAX_JOB_LINES; line++)
		add_named_text(context, line == lines ? job->icon : NULL,
			       line == lines ? job->label : NULL, *line);
}

static const struct field {
	const char *name;
	void (*add)(struct context *context);
	bool yields;	/* to a command of that name, which stored settings may have */
} fields[] = {
	{ "host", add_host },
	{ "time", add_time },
	{ "date", add_date },
	{ "clock", add_clock },
	{ "address", add_address },
	{ "temperature", add_temperature },
	{ "cpu", add_cpu },
	{ "memory", add_memory },
	{ "disk", add_disk },
	{ "network", add_network },
	{ "load", add_load },
	{ "uptime", add_uptime },
	{ "graph", add_graph },
	{ "swap", add_swap, .yields = true },
	{ "raid", add_raid, .yields = true },
	{ "drives", add_drives, .yields = true },
	{ "fan", add_fan, .yields = true },
};

static const struct field *find_field(const char *name)
{
	for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
		if (!strcmp(fields[i].name, name))
			return &fields[i];
	return NULL;
}

bool field_exists(const struct settings *settings, const char *name)
{
	return find_field(name) || settings_find_job(settings, name);
}

/* Whether no further command may have that name. */
bool field_is_taken(const struct settings *settings, const char *name)
{
	return (find_field(name) && !find_field(name)->yields) || settings_find_job(settings, name);
}

/* Each is followed by a comma. */
char *field_names(void)
{
	GString *names = g_string_new(NULL);

	for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
		g_string_append_printf(names, "%s, ", fields[i].name);
	return g_string_free(names, FALSE);
}

GArray *fields_to_cells(char **names, const struct settings *settings,
			const struct readings *readings)
{
	struct context context = {
		g_array_new(FALSE, FALSE, sizeof(struct cell)), settings, readings
	};

	g_array_set_clear_func(context.cells, cell_clear);
	for (; *names; names++) {
		const struct job *job = settings_find_job(settings, *names);

		if (job)
			add_job(&context, job);
		else
			find_field(*names)->add(&context);
	}
	return context.cells;
}
