/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CONTROLS_H
#define OLEDCTL_CONTROLS_H

#include "lib/panel/panel.h"

enum control_home { IN_PANEL, IN_BACKLIGHT, IN_MODULE };

struct control {
	const char *name;
	const char *values;	/* NULL if it cannot be set */
	const char *limits;	/* the control that completes values */
	enum control_home home;
	bool is_action;		/* so there is nothing to save */
};

/* It ends with an empty row. */
extern const struct control controls[];

const struct control *control_find(const char *name);
char *control_read(const struct panel *panel, const struct control *control);
char *control_check(const struct panel *panel, const struct control *control);
char *control_write(const struct panel *panel, const struct control *control, const char *value);

#endif
