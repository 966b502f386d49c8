// SPDX-License-Identifier: GPL-2.0-only
/* Temperatures, fans and the supply, from hwmon, thermal zones or a file that the owner names. */
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/root.h"
#include "status/readings/kernel_files.h"
#include "status/readings/sensors.h"

#define CPU_SENSORS	"cpu|soc|x86_pkg|coretemp|k10temp|zenpower"
#define DRIVES_MS	60000	/* each reading is a command to the drive */
#define FANS_MS		5000
#define FULL_PWM	255
#define MOST_DEGREES	200
#define MAX_TEXT	128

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

char *sensors_find_cpu(void)
{
	return find_sensor("thermal/thermal_zone*", "type", CPU_SENSORS, "temp") ?:
	       find_sensor("hwmon/hwmon*", "name", CPU_SENSORS, "temp1_input") ?:
	       find_sensor("thermal/thermal_zone*", "type", "", "temp");
}

char *sensors_find_voltage_alarm(void)
{
	return find_sensor("hwmon/hwmon*", "name", "^rpi_volt$", "in0_lcrit_alarm");
}

/* Return NAN unless the text is one number. */
static double parse_number(const char *text)
{
	char *end;
	double number = g_ascii_strtod(text, &end);

	return end == text || *end || !(fabs(number) < 1e15) ? NAN : number;
}

/*
 * A file has thousandths of a degree, or is the w1_slave of a 1-Wire thermometer:
 *
 *	58 01 4b 46 7f ff 08 10 f9 : crc=f9 YES
 *	58 01 4b 46 7f ff 08 10 f9 t=21500
 */
static struct sensor_answer parse_sensor(const char *text, bool is_kernels)
{
	const char *one_wire = strstr(text, " crc=") ? strstr(text, " t=") : NULL;
	double number = parse_number(one_wire ? one_wire + strlen(" t=") : text);

	if (one_wire && !strstr(text, " YES"))
		return (struct sensor_answer){ NAN, "bad CRC" };
	if (isnan(number))
		return (struct sensor_answer){ NAN, "not a number" };
	/* A script that writes "48" hardly means 0.048 degrees. */
	if (!one_wire && !is_kernels && number && fabs(number) < MOST_DEGREES)
		return (struct sensor_answer){ NAN, "not in 1/1000°C" };
	return (struct sensor_answer){ number / 1000 };
}

static void read_start(const char *path, void *text)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (fd < 0)
		return;
	if (read(fd, text, MAX_TEXT - 1) < 0)
		*(char *)text = '\0';
	close(fd);
}

static void *look_at_sensor(void *question)
{
	g_autoptr(GArray) mounts = mounts_read(MOUNTINFO);
	g_autofree char *path = mounts_resolve(mounts, named_path_choose(mounts, question));
	struct sensor_answer answer = { NAN };
	char text[MAX_TEXT] = "";

	mounts_visit(mounts, path, read_start, text, sizeof(text));
	if (*g_strstrip(text))
		answer = parse_sensor(text, path_is_within(path, "/sys"));
	return g_memdup2(&answer, sizeof(answer));
}

struct probe *sensor_probe(const struct named_path *path)
{
	return probe_new(look_at_sensor, path, sizeof(*path), 0);
}

/* Unlike read_number(), this is safe in a thread. */
static double attribute_number(const char *folder, const char *name)
{
	g_autofree char *text = attribute_read(folder, name);

	return text ? parse_number(text) : NAN;
}

static void add_sensor(struct sensor_list *list, const char *name, double value, bool is_percent)
{
	struct sensor *sensor = &list->all[list->count];

	if (isnan(value) || list->count == MAX_SENSORS)
		return;
	*sensor = (struct sensor){ .value = value, .is_percent = is_percent };
	g_strlcpy(sensor->name, name, sizeof(sensor->name));
	list->count++;
}

static int compare_names(const void *one, const void *other)
{
	return strverscmp(((const struct sensor *)one)->name, ((const struct sensor *)other)->name);
}

static void *look_at_drives(void *question G_GNUC_UNUSED)
{
	g_auto(GStrv) folders = find_paths(root_path("/sys/class/hwmon"), "hwmon*");
	struct sensor_list *list = g_new0(struct sensor_list, 1);

	for (char **folder = folders; *folder; folder++) {
		g_autofree char *name = NULL;

		if (!attribute_is(*folder, "name", "drivetemp") &&
		    !attribute_is(*folder, "name", "nvme"))
			continue;
		name = find_name(*folder, "device/block/*") ?: link_name(*folder, "device");
		add_sensor(list, name ?: "drive", attribute_number(*folder, "temp1_input") / 1000,
			   false);
	}
	qsort(list->all, list->count, sizeof(*list->all), compare_names);
	return list;
}

struct probe *drives_probe(void)
{
	return probe_new(look_at_drives, NULL, 0, DRIVES_MS);
}

/* A board has more sockets than fans, so one that stands still counts only if all do. */
static void *look_at_fans(void *question G_GNUC_UNUSED)
{
	g_auto(GStrv) folders = find_paths(root_path("/sys/class/hwmon"), "hwmon*");
	struct sensor_list *list = g_new0(struct sensor_list, 1);
	bool any_stands = false;

	for (char **folder = folders; *folder; folder++) {
		g_auto(GStrv) inputs = find_paths(*folder, "fan*_input");

		for (char **input = inputs; *input; input++) {
			double speed = attribute_number(*folder, strrchr(*input, '/') + 1);

			any_stands |= !speed;
			if (speed > 0)
				add_sensor(list, "", speed, false);
		}
		if (!*inputs && attribute_is(*folder, "name", "pwmfan"))
			add_sensor(list, "", 100 * attribute_number(*folder, "pwm1") / FULL_PWM,
				   true);
	}
	if (any_stands && !list->count)
		add_sensor(list, "", 0, false);
	return list;
}

struct probe *fans_probe(void)
{
	return probe_new(look_at_fans, NULL, 0, FANS_MS);
}
