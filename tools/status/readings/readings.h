/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_READINGS_H
#define OLEDCTL_READINGS_H

#include <arpa/inet.h>
#include <net/if.h>
#include <time.h>

#include "graphics/canvas/chart.h"
#include "status/settings/settings.h"

/* What the machine tells of itself. A number that it does not have is NAN. */
struct readings {
	struct tm time;
	char host[72];
	char address[INET6_ADDRSTRLEN];	/* or "" */
	char interface[IF_NAMESIZE];	/* the one with that address */
	bool lacks_interface;		/* that the settings name */
	double cpu, memory;		/* percent */
	double disk;			/* of /, unless the settings name disks */
	double celsius, load, uptime;
	double received, sent;		/* bytes a second */
	struct history cpu_history;
	bool hot, low_voltage;
	char *arrays;			/* the text of /proc/mdstat */
	struct probe *survey;		/* answers with a struct survey */

	unsigned int count;
	char *sensor, *voltage_alarm;
	gint64 sagged_ms;
	double busy_ticks, all_ticks;
	double received_bytes, sent_bytes;
	gint64 bytes_time;
};

void readings_update(struct readings *readings, const struct settings *settings);
bool readings_ask(struct readings *readings, const struct settings *settings);
void readings_forget(struct readings *readings);
void readings_free(struct readings *readings);
const char *read_system_file(const char *path);

void network_find_address(struct readings *readings, const char *wanted);
void network_measure(struct readings *readings, const char *wanted);

#endif
