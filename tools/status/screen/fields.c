// SPDX-License-Identifier: GPL-2.0-only
/* What each field of a page says. One whose reading is missing gives no cell. */
#include <math.h>

#include "status/readings/disks.h"
#include "status/screen/fields.h"

#define HOST_COLUMNS	8

struct filling {
	GArray *cells;
	const struct settings *settings;
	const struct readings *readings;
};

static void add(struct filling *filling, struct cell cell)
{
	g_array_append_val(filling->cells, cell);
}

static int columns_of(const char *text)
{
	return MAX(1, g_utf8_strlen(text, -1));
}

static char *format_time(const struct filling *filling, const char *format)
{
	char text[256];

	return g_utf8_make_valid(text, strftime(text, sizeof(text), format,
						&filling->readings->time));
}

static void add_host(struct filling *filling)
{
	struct cell cell = { .icon = "home", .heading = true };

	if (!*filling->readings->host)
		return;
	cell.text = g_utf8_make_valid(filling->readings->host, -1);
	cell.columns = MIN(columns_of(cell.text), HOST_COLUMNS);
	add(filling, cell);
}

static void add_moment(struct filling *filling, const char *chosen, const char *usual,
		       const char *brief)
{
	struct cell cell = { .snug = true, .heading = true };

	cell.text = format_time(filling, chosen ?: usual);
	cell.brief = format_time(filling, chosen ?: brief);
	cell.columns = columns_of(cell.brief);
	add(filling, cell);
}

static void add_time(struct filling *filling)
{
	add_moment(filling, filling->settings->time_format, "%H:%M:%S", "%H:%M");
}

static void add_date(struct filling *filling)
{
	add_moment(filling, filling->settings->date_format, "%a %d %b", "%d %b");
}

static void add_clock(struct filling *filling)
{
	char *text = format_time(filling, filling->settings->time_format ?: "%H:%M");

	add(filling, (struct cell){ CELL_CLOCK, .text = text });
}

static void add_address(struct filling *filling)
{
	const struct readings *readings = filling->readings;
	const char *text = *readings->address ? readings->address : "no network";
	const char *icon = !*readings->address ? "warning" :
			   g_str_has_prefix(readings->interface, "wl") ? "wifi" : "network";
	struct cell cell = { .icon = icon, .text = g_strdup(text), .columns = columns_of(text) };

	cell.wraps = strchr(text, ':');
	add(filling, cell);
}

char *format_temperature(const struct settings *settings, double celsius)
{
	if (settings->fahrenheit)
		return g_strdup_printf("%.0f°F", celsius * 1.8 + 32);
	return g_strdup_printf("%.0f°C", celsius);
}

static void add_temperature(struct filling *filling)
{
	struct cell cell = { .icon = "temperature", .snug = true };

	if (isnan(filling->readings->celsius))
		return;
	cell.text = format_temperature(filling->settings, filling->readings->celsius);
	cell.columns = columns_of(cell.text);
	add(filling, cell);
}

static void add_gauge(struct filling *filling, const char *icon, const char *name, double percent,
		      bool needs_name)
{
	struct cell cell = { CELL_GAUGE, icon, .percent = percent, .needs_name = needs_name };

	if (!isfinite(percent))
		return;
	cell.name = g_strdup(name);
	cell.text = g_strdup_printf("%ld%%", lround(percent));
	add(filling, cell);
}

/* Where the row is too narrow, it is the name that is shortened. */
static void add_named_text(struct filling *filling, const char *icon, const char *name,
			   const char *text)
{
	struct cell cell = { .icon = icon, .text = g_strdup(text) };

	cell.name = name ? g_strconcat(name, ":", NULL) : NULL;
	add(filling, cell);
}

static void add_cpu(struct filling *filling)
{
	add_gauge(filling, "cpu", "CPU", filling->readings->cpu, false);
}

static void add_memory(struct filling *filling)
{
	add_gauge(filling, "memory", "RAM", filling->readings->memory, false);
}

static void add_named_disk(struct filling *filling, const struct disk *disk, bool alone)
{
	static const char *const troubles[] = {
		[DISK_MISSING] = "missing", [DISK_UNMOUNTED] = "not mounted",
		[DISK_UNREADABLE] = "cannot read",
	};
	const struct disk_answer *answer = probe_answer(disk->probe);
	g_autofree char *last = g_path_get_basename(disk_path(disk));
	const char *name = disk->label ?: alone ? "Disk" : last;

	if (probe_hangs(disk->probe))
		add_named_text(filling, "warning", name, "no answer");
	else if (!answer)
		add_named_text(filling, "disk", name, "…");
	else if (answer->state != DISK_FINE)
		add_named_text(filling, "warning", name, troubles[answer->state]);
	else
		add_gauge(filling, "disk", name, answer->percent, disk->label || !alone);
}

static void add_disk(struct filling *filling)
{
	const GPtrArray *disks = filling->settings->disks;

	add_gauge(filling, "disk", "Disk", filling->readings->disk, false);
	for (unsigned int i = 0; i < disks->len; i++)
		add_named_disk(filling, disks->pdata[i], disks->len == 1);
}

static void add_rate(struct filling *filling, const char *icon, double rate)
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
	add(filling, cell);
}

static void add_network(struct filling *filling)
{
	unsigned int first = filling->cells->len;

	add_rate(filling, "down", filling->readings->received);
	add_rate(filling, "up", filling->readings->sent);
	if (first < filling->cells->len)
		g_array_index(filling->cells, struct cell, first).begins_row = true;
}

static void add_load(struct filling *filling)
{
	struct cell cell = { .icon = "gauge", .columns = 5 };

	if (isnan(filling->readings->load))
		return;
	cell.text = g_strdup_printf("%.2f", filling->readings->load);
	add(filling, cell);
}

static void add_uptime(struct filling *filling)
{
	struct cell cell = { .icon = "power", .columns = 8 };
	long long minutes;

	if (isnan(filling->readings->uptime))
		return;
	minutes = filling->readings->uptime / 60;
	if (minutes < 24 * 60)
		cell.text = g_strdup_printf("%lldh %lldm", minutes / 60, minutes % 60);
	else
		cell.text = g_strdup_printf("%lldd %lldh", minutes / 60 / 24, minutes / 60 % 24);
	add(filling, cell);
}

static void add_graph(struct filling *filling)
{
	struct cell cell = { CELL_GRAPH, .history = &filling->readings->cpu_history };

	if (!isnan(filling->readings->cpu))
		add(filling, cell);
}

static void add_job(struct filling *filling, const struct job *job)
{
	static const char *const troubles[] = {
		[JOB_FAILED] = "failed", [JOB_LATE] = "no answer", [JOB_REFUSED] = "refused",
	};
	char **lines = job->lines, *end = NULL;
	double percent;

	if (job->state == JOB_PENDING)
		return add_named_text(filling, job->icon, job->label, "…");
	if (!lines)
		return add_named_text(filling, job->icon, job_title(job), troubles[job->state]);
	percent = job->as_bar && *lines ? g_ascii_strtod(*lines, &end) : NAN;
	if (end != *lines && fabs(percent) < 1000)
		return add_gauge(filling, job->icon, job_title(job), percent,
				 job->label || !job->icon);
	for (char **line = lines; *line; line++)
		add_named_text(filling, line == lines ? job->icon : NULL,
			       line == lines ? job->label : NULL, *line);
}

static const struct field {
	const char *name;
	void (*add)(struct filling *filling);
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
};

static const struct field *find_field(const char *name)
{
	for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
		if (!strcmp(fields[i].name, name))
			return &fields[i];
	return NULL;
}

static const struct job *find_job(const struct settings *settings, const char *name)
{
	for (unsigned int i = 0; i < settings->jobs->len; i++)
		if (!strcmp(((struct job *)settings->jobs->pdata[i])->name, name))
			return settings->jobs->pdata[i];
	return NULL;
}

bool field_exists(const struct settings *settings, const char *name)
{
	return find_field(name) || find_job(settings, name);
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
	struct filling filling = {
		g_array_new(FALSE, FALSE, sizeof(struct cell)), settings, readings
	};

	g_array_set_clear_func(filling.cells, cell_clear);
	for (; *names; names++) {
		if (find_field(*names))
			find_field(*names)->add(&filling);
		else
			add_job(&filling, find_job(settings, *names));
	}
	return filling.cells;
}
