// SPDX-License-Identifier: GPL-2.0-only
/* The machine's load, memory, disk and temperature, read without starting any program. */
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "panel/root.h"
#include "status/readings.h"
#include "support/files.h"

#define MAX_FILE	65536
#define SHORT_READ	2048	/* the kernel gives nearly a page, unless that is all */
#define SLOW_EVERY	5	/* updates, for what seldom changes */
#define SENSOR_EVERY	60
#define CPU_SENSORS	"cpu|soc|x86_pkg|coretemp|k10temp|zenpower"

/* The files of /proc are never replaced, and opening one costs more than reading it. */
static int open_kernel_file(const char *path, bool *kept)
{
	static GHashTable *open_files;
	void *known;
	int fd;

	if (!open_files)
		open_files = g_hash_table_new(g_str_hash, g_str_equal);
	*kept = g_hash_table_lookup_extended(open_files, path, NULL, &known);
	if (*kept)
		return GPOINTER_TO_INT(known);
	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	*kept = fd >= 0 && g_str_has_prefix(path, "/proc/");
	if (*kept)
		g_hash_table_insert(open_files, g_strdup(path), GINT_TO_POINTER(fd));
	return fd;
}

/* Return its start, or "" if it cannot be read. That lasts until the next call. */
static const char *read_kernel_file(const char *path)
{
	static char text[MAX_FILE + 1];
	ssize_t got = SHORT_READ;
	size_t size = 0;
	bool kept;
	int fd = open_kernel_file(path, &kept);

	while (fd >= 0 && got >= SHORT_READ) {
		got = pread(fd, text + size, MAX_FILE - size, size);
		size += MAX(0, got);
	}
	if (fd >= 0 && !kept)
		close(fd);
	text[size] = '\0';
	return text;
}

const char *read_system_file(const char *path)
{
	return read_kernel_file(root_is_live() ? path : root_path("%s", path));
}

static double number_after(const char *text, const char *label)
{
	const char *start = strstr(text, label);
	double number;
	char *end;

	if (!start)
		return NAN;
	start += strlen(label);
	number = g_ascii_strtod(start, &end);
	return end == start || !(fabs(number) < 1e15) ? NAN : number;
}

static double read_number(const char *path)
{
	return number_after(read_kernel_file(path), "");
}

static void measure_cpu(struct readings *readings)
{
	enum { USER, NICE, SYSTEM, IDLE, WAITING, IRQ, SOFT_IRQ, STOLEN, COLUMNS };
	char *at = (char *)read_system_file("/proc/stat");
	double busy = 0, all = 0;

	if (strncmp(at, "cpu ", 4)) {
		readings->cpu = NAN;
		return;
	}
	at += 4;
	for (int column = 0; column < COLUMNS; column++) {
		double ticks = strtoull(at, &at, 10);

		all += ticks;
		busy += column == IDLE || column == WAITING ? 0 : ticks;
	}
	if (all > readings->all_ticks)
		readings->cpu = 100 * (busy - readings->busy_ticks) / (all - readings->all_ticks);
	readings->cpu = CLAMP(readings->cpu, 0, 100);
	readings->busy_ticks = busy;
	readings->all_ticks = all;
	if (readings->count)
		history_add(&readings->cpu_history, readings->cpu);
}

static double memory_used(void)
{
	const char *text = read_system_file("/proc/meminfo");

	return 100 - 100 * number_after(text, "MemAvailable:") / number_after(text, "MemTotal:");
}

/* As df counts it: without what is reserved for root, and rounded up. */
static double disk_used(const char *path)
{
	struct statvfs disk;
	double used;

	if (statvfs(path, &disk) || !disk.f_blocks)
		return NAN;
	used = disk.f_blocks - disk.f_bfree;
	return ceil(100 * used / (used + disk.f_bavail));
}

/* Return the first file of a class of devices that has a reading, and a name that matches. */
static char *find_sensor(const char *folders, const char *name_file, const char *names,
			 const char *value_file)
{
	char **paths = find_paths(root_path("/sys/class"), folders);
	char *found = NULL;

	for (char **folder = paths; *folder && !found; folder++) {
		g_autofree char *name = attribute_read(*folder, name_file);
		g_autofree char *path = g_build_filename(*folder, value_file, NULL);

		if (name && g_regex_match_simple(names, name, G_REGEX_CASELESS | G_REGEX_RAW, 0) &&
		    !isnan(read_number(path)))
			found = g_steal_pointer(&path);
	}
	g_strfreev(paths);
	return found;
}

static char *find_cpu_sensor(void)
{
	return find_sensor("thermal/thermal_zone*", "type", CPU_SENSORS, "temp") ?:
	       find_sensor("hwmon/hwmon*", "name", CPU_SENSORS, "temp1_input") ?:
	       find_sensor("thermal/thermal_zone*", "type", "", "temp");
}

/* The sensor's driver may load after this program starts. */
static double cpu_temperature(struct readings *readings, const char *chosen)
{
	if (!chosen && !readings->sensor && readings->count % SENSOR_EVERY == 0)
		readings->sensor = find_cpu_sensor();
	chosen = chosen ?: readings->sensor;
	return chosen ? read_number(chosen) / 1000 : NAN;
}

void readings_update(struct readings *readings, const struct settings *settings)
{
	/* time() may lag the tick that woke us. */
	time_t now = g_get_real_time() / G_USEC_PER_SEC;

	if (readings->count % SLOW_EVERY == 0) {
		tzset();
		g_strlcpy(readings->host, read_system_file("/proc/sys/kernel/hostname"),
			  sizeof(readings->host));
		g_strchomp(readings->host);
		network_find_address(readings, settings->interface);
		readings->load = read_number(root_path("/proc/loadavg"));
		readings->uptime = read_number(root_path("/proc/uptime"));
		readings->disk = disk_used(settings->disk ?: root_path("/"));
	}
	localtime_r(&now, &readings->time);
	measure_cpu(readings);
	network_measure(readings, settings->interface);
	readings->memory = memory_used();
	readings->celsius = cpu_temperature(readings, settings->sensor);
	readings->count++;
}

void readings_free(struct readings *readings)
{
	g_free(readings->sensor);
}
