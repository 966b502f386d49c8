/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_READINGS_H
#define OLEDCTL_READINGS_H

#include <time.h>

#include "graphics/canvas/chart.h"
#include "status/readings/local_disks.h"
#include "status/readings/network.h"
#include "status/readings/raid.h"
#include "status/readings/sensors.h"
#include "status/settings/settings.h"

/* What the machine tells of itself. A number that it does not have is NAN. */
struct readings {
	struct tm time;
	char host[72];
	struct network network;
	double cpu, memory, swap;	/* percent */
	double celsius, load, uptime;
	struct history cpu_history;
	bool hot, low_voltage;
	const char *sensor_fault;	/* as in struct sensor_answer */
	GArray *raids;			/* struct raid */
	struct probe *local_disks;
	struct probe *drives, *fans;	/* or NULL if no page shows them */

	unsigned int count;
	char *sensor, *voltage_alarm;
	bool has_zfs;
	gint64 sagged_ms;
	double busy_ticks, all_ticks;
};

void readings_update(struct readings *readings, const struct settings *settings);
bool readings_ask(struct readings *readings, const struct settings *settings);
void readings_forget(struct readings *readings);
void readings_free(struct readings *readings);

#endif
