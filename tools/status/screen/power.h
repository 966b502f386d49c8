/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_POWER_H
#define OLEDCTL_POWER_H

#include "lib/panel/fbdev.h"

/* Turning a panel off or down, and back. Set fb and zero the rest; with no fb nothing happens. */
struct power {
	const struct fbdev *fb;
	bool blanked;			/* by us, so it is ours to light again */
	int dim;			/* the brightness that was asked for, or 0 */
	char *usual, *dimmed;		/* the brightness before and now, if we changed it */
	bool warned;
};

void power_set(struct power *power, bool on, int dim);

#endif
