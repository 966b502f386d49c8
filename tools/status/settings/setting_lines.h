/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SETTING_LINES_H
#define OLEDCTL_SETTING_LINES_H

#include "lib/statement.h"
#include "status/settings/settings.h"

const char *settings_read_line(struct settings *settings, struct statement *statement,
			       guint64 line);

#endif
