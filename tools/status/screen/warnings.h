/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_WARNINGS_H
#define OLEDCTL_WARNINGS_H

#include "status/readings/readings.h"

struct warning {
	const char *title;	/* "Disk full" */
	char *subject;		/* "Media", or "" */
	char *figure;		/* "97%", or "" */

	gint64 since_ms;
	bool shown;
	bool acknowledged;	/* by a key, so that it is only a mark on the pages */
};

GArray *warnings_find(const struct settings *settings, const struct readings *readings);
bool warning_is_same(const struct warning *one, const struct warning *other);

#endif
