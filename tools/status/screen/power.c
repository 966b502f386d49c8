// SPDX-License-Identifier: GPL-2.0-only
/* A panel that sleeps is off, and not merely black: it draws no current and gets no traffic. */
#include <errno.h>

#include "lib/files.h"
#include "lib/report.h"
#include "status/screen/power.h"

/* A brightness that someone has chosen meanwhile stays. */
static void brighten(struct power *power)
{
	const char *backlight = power->fb->panel->backlight;

	if (power->dimmed && attribute_is(backlight, "brightness", power->dimmed))
		attribute_write(backlight, "brightness", power->usual);
	g_clear_pointer(&power->usual, g_free);
	g_clear_pointer(&power->dimmed, g_free);
}

static void dim_to(struct power *power, int level)
{
	const struct panel *panel = power->fb->panel;

	power->usual = attribute_read(panel->backlight, "brightness");
	if (!power->usual || atoi(power->usual) <= level)
		return;
	power->dimmed = g_strdup_printf("%d", level);
	if (attribute_write(panel->backlight, "brightness", power->dimmed) || power->warned)
		return;
	note("cannot dim %s: %s; that takes root", panel->name, g_strerror(errno));
	power->warned = true;
}

/* Call it at each update: while a message shows the panel stays on, and others may light it. */
void power_set(struct power *power, bool on, int dim)
{
	if (!power->fb)
		return;
	if (dim != power->dim) {
		brighten(power);
		if (dim)
			dim_to(power, dim);
		power->dim = dim;
	}
	if (!on)
		fbdev_set_power(power->fb, false);
	power->blanked = !on || (power->blanked && !fbdev_set_power(power->fb, true));
}
