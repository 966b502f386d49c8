/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SENSORS_H
#define OLEDCTL_SENSORS_H

#include "status/readings/disks.h"

#define MAX_SENSORS 32

struct sensor_answer {
	double celsius;		/* or NAN */
	const char *fault;	/* what is wrong with the file's text, or NULL */
};

/* The temperatures of drives, or the speeds of fans. */
struct sensor_list {
	int count;
	struct sensor {
		char name[32];
		double value;
		bool is_percent;	/* of a fan that cannot count its turns */
	} all[MAX_SENSORS];
};

/* The caller frees these paths. They are NULL if there is no such file. */
char *sensors_find_cpu(void);
char *sensors_find_voltage_alarm(void);

struct probe *sensor_probe(const struct named_path *path);	/* gives a struct sensor_answer */
struct probe *drives_probe(void);				/* these a struct sensor_list */
struct probe *fans_probe(void);

#endif
