/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FIELDS_H
#define OLEDCTL_FIELDS_H

#include "status/commands/job.h"
#include "status/readings/readings.h"
#include "status/screen/cell.h"

bool field_exists(const struct settings *settings, const char *name);
bool field_is_taken(const struct settings *settings, const char *name);
char *field_names(void);
char *format_temperature(const struct settings *settings, double celsius);
GArray *fields_to_cells(char **names, const struct settings *settings,
			const struct readings *readings);

#endif
