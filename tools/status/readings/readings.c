// SPDX-License-Identifier: GPL-2.0-only
/* The machine's load, memory, disk and temperature, read without starting any program. */
#include <math.h>
#include <stdio.h>

#include "lib/report.h"
#include "lib/root.h"
#include "lib/waiting.h"
#include "status/readings/kernel_files.h"
#include "status/readings/readings.h"

#define SLOW_EVERY	5	/* updates, for what seldom changes */
#define SENSOR_EVERY	60
#define SAG_MS		60000	/* the Pi's flag is up for mere seconds, which nobody would see */
#define COOLING		3	/* degrees below the limit at which a warning ends */
#define ZFS_CACHE	"/proc/spl/kstat/zfs/arcstats"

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

/* A line of a kstat is a name, a type and a value. */
static double kstat_value(const char *text, const char *name)
{
	const char *line = strstr(text, name);
	double value;

	return line && sscanf(line, "%*s %*d %lf", &value) == 1 ? value : NAN;
}

/* ZFS gives its cache back down to a floor, but Linux does not count that as available. */
static double zfs_cache_kb(void)
{
	const char *text = read_system_file(ZFS_CACHE);

	return fmax(0, kstat_value(text, "\nsize ") - kstat_value(text, "\nc_min ")) / 1024;
}

static void measure_memory(struct readings *readings)
{
	double cache = readings->has_zfs ? zfs_cache_kb() : 0;
	const char *text = read_system_file("/proc/meminfo");
	double available = number_after(text, "MemAvailable:") + cache;

	readings->memory = 100 - 100 * available / number_after(text, "MemTotal:");
	readings->memory = CLAMP(readings->memory, 0, 100);
	readings->swap = 100 - 100 * number_after(text, "SwapFree:") /
			       number_after(text, "SwapTotal:");
}

/* The drivers may load after this program starts. */
static void find_sensors(struct readings *readings)
{
	if (!readings->sensor)
		readings->sensor = sensors_find_cpu();
	if (!readings->voltage_alarm)
		readings->voltage_alarm = sensors_find_voltage_alarm();
	readings->has_zfs = *read_system_file(ZFS_CACHE);
}

static void take_named_sensor(struct readings *readings, const struct sensor_answer *answer)
{
	const char *fault = answer ? answer->fault : NULL;

	if (fault && fault != readings->sensor_fault)
		note("cannot read the sensor: %s; it takes thousandths of a degree, or a w1_slave",
		     fault);
	readings->sensor_fault = fault;
	readings->celsius = answer ? answer->celsius : NAN;
}

static void measure_temperature(struct readings *readings, const struct settings *settings)
{
	double limit = settings->hottest - (readings->hot ? COOLING : 0);

	if (settings->sensor)
		take_named_sensor(readings, probe_answer(settings->sensor));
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

	if (!readings->local_disks)
		readings->local_disks = local_disks_probe();
	answered &= advance_probe(readings->local_disks);
	answered &= advance_probe(readings->drives);
	answered &= advance_probe(readings->fans);
	for (unsigned int i = 0; i < settings->disks->len; i++)
		answered &= advance_probe(((struct disk *)settings->disks->pdata[i])->probe);
	return answered;
}

/* Asking a drive may keep it from spinning down, so that is done only on request. */
static void start_probes(struct readings *readings, const struct settings *settings)
{
	if (!readings->drives && settings_show(settings, "drives"))
		readings->drives = drives_probe();
	if (!readings->fans && settings_show(settings, "fan"))
		readings->fans = fans_probe();
}

void readings_update(struct readings *readings, const struct settings *settings)
{
	/* time() may lag the tick that woke us. */
	time_t now = g_get_real_time() / G_USEC_PER_SEC;

	if (readings->count % SENSOR_EVERY == 0) {
		find_sensors(readings);
		start_probes(readings, settings);
	}
	if (readings->count % SLOW_EVERY == 0) {
		tzset();
		g_strlcpy(readings->host, read_system_file("/proc/sys/kernel/hostname"),
			  sizeof(readings->host));
		g_strchomp(readings->host);
		network_find_address(&readings->network, settings->interface);
		readings->load = read_number(root_path("/proc/loadavg"));
		readings->uptime = read_number(root_path("/proc/uptime"));
		g_clear_pointer(&readings->raids, g_array_unref);
		readings->raids = raids_parse(read_system_file("/proc/mdstat"));
	}
	localtime_r(&now, &readings->time);
	measure_cpu(readings);
	network_measure(&readings->network, settings->interface);
	measure_memory(readings);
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
	g_clear_pointer(&readings->drives, probe_free);
	g_clear_pointer(&readings->fans, probe_free);
}

void readings_free(struct readings *readings)
{
	readings_forget(readings);
	probe_free(readings->local_disks);
	g_clear_pointer(&readings->raids, g_array_unref);
	g_free(readings->sensor);
	g_free(readings->voltage_alarm);
}
