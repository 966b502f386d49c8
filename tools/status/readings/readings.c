// SPDX-License-Identifier: GPL-2.0-only
/* The machine's load, memory, disk and temperature, read without starting any program. */
#include <math.h>

#include "lib/files.h"
#include "lib/root.h"
#include "lib/waiting.h"
#include "status/readings/kernel_files.h"
#include "status/readings/readings.h"

#define SLOW_EVERY	5	/* updates, for what seldom changes */
#define SENSOR_EVERY	60
#define SURVEY_MS	10000
#define SAG_MS		60000	/* the Pi's flag is up for mere seconds, which nobody would see */
#define COOLING		3	/* degrees below the limit at which a warning ends */
#define CPU_SENSORS	"cpu|soc|x86_pkg|coretemp|k10temp|zenpower"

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

/* The sensors' drivers may load after this program starts. */
static void find_sensors(struct readings *readings)
{
	if (!readings->sensor)
		readings->sensor = find_cpu_sensor();
	if (!readings->voltage_alarm)
		readings->voltage_alarm = find_sensor("hwmon/hwmon*", "name", "^rpi_volt$",
						      "in0_lcrit_alarm");
}

static void measure_temperature(struct readings *readings, const struct settings *settings)
{
	double limit = settings->hottest - (readings->hot ? COOLING : 0);
	const double *chosen = settings->sensor ? probe_answer(settings->sensor) : NULL;

	if (settings->sensor)
		readings->celsius = chosen ? *chosen / 1000 : NAN;
	else
		readings->celsius = readings->sensor ? read_number(readings->sensor) / 1000 : NAN;
	readings->hot = readings->celsius > limit;
}

static void measure_voltage(struct readings *readings)
{
	if (readings->voltage_alarm && read_number(readings->voltage_alarm) > 0)
		readings->sagged_ms = now_ms();
	readings->low_voltage = readings->sagged_ms && now_ms() - readings->sagged_ms < SAG_MS;
}

static bool advance_probe(struct probe *probe)
{
	if (probe)
		probe_advance(probe);
	return !probe || !probe_is_pending(probe);
}

/* Move on all that answers in its own time. Return whether each has had its first answer. */
bool readings_ask(struct readings *readings, const struct settings *settings)
{
	bool answered = advance_probe(settings->sensor);

	if (!readings->survey)
		readings->survey = probe_new(survey_look, NULL, 0, SURVEY_MS);
	answered &= advance_probe(readings->survey);
	for (unsigned int i = 0; i < settings->disks->len; i++)
		answered &= advance_probe(((struct disk *)settings->disks->pdata[i])->probe);
	return answered;
}

void readings_update(struct readings *readings, const struct settings *settings)
{
	/* time() may lag the tick that woke us. */
	time_t now = g_get_real_time() / G_USEC_PER_SEC;

	if (readings->count % SENSOR_EVERY == 0)
		find_sensors(readings);
	if (readings->count % SLOW_EVERY == 0) {
		tzset();
		g_strlcpy(readings->host, read_system_file("/proc/sys/kernel/hostname"),
			  sizeof(readings->host));
		g_strchomp(readings->host);
		network_find_address(&readings->network, settings->interface);
		readings->load = read_number(root_path("/proc/loadavg"));
		readings->uptime = read_number(root_path("/proc/uptime"));
		readings->disk = settings->disks->len ? NAN : disk_percent(root_path("/"));
		g_free(readings->arrays);
		readings->arrays = g_strdup(read_system_file("/proc/mdstat"));
	}
	localtime_r(&now, &readings->time);
	measure_cpu(readings);
	network_measure(&readings->network, settings->interface);
	readings->memory = memory_used();
	readings_ask(readings, settings);
	measure_temperature(readings, settings);
	measure_voltage(readings);
	readings->count++;
}

/* For new settings: the next update reads everything. */
void readings_forget(struct readings *readings)
{
	readings->count = SENSOR_EVERY;
	readings->network.bytes_time = 0;
	readings->hot = false;
}

void readings_free(struct readings *readings)
{
	probe_free(readings->survey);
	g_free(readings->arrays);
	g_free(readings->sensor);
	g_free(readings->voltage_alarm);
}
