// SPDX-License-Identifier: GPL-2.0-only
/* Whether the overlay may speed the I2C bus up, which others may share. */
#include "setup/install/bus.h"
#include "setup/install/clock.h"

#define PI_DEFAULT_I2C_HZ 100000

/* Return why the I2C clock must stay as it is, or NULL. The caller frees it. */
static char *reason_to_keep_clock(const struct boot *boot, const struct wiring *wiring)
{
	char *setting = boot->loader->find_clock(boot, wiring_controller(wiring));
	struct route route = bus_route(wiring);
	const struct node *neighbour = bus_neighbour(&route);
	long clock = node_cell(route.controller, "clock-frequency", 0);

	if (setting)
		return setting;
	if (node_mentions(route.controller, "compatible", "i2c-gpio"))
		return g_strdup("it is made of GPIO lines");
	if (neighbour || wiring->neighbour)
		return g_strdup_printf("%s is on that bus too",
				       wiring->neighbour ?: neighbour->title ?: neighbour->name);
	if (clock < 0 || clock == wiring->speed ||
	    (boot->loader == &raspberry_pi_loader && clock == PI_DEFAULT_I2C_HZ))
		return NULL;
	return g_strdup_printf("the devicetree sets %ld Hz", clock);
}

/* Return what to tell the user. The caller frees it. */
char *clock_choose(const struct boot *boot, struct wiring *wiring)
{
	g_autofree char *reason = reason_to_keep_clock(boot, wiring);
	const char *bus = wiring_controller(wiring);

	if (!reason)
		return g_strdup_printf("The overlay sets the clock of %s to %d Hz; %s.", bus,
				       wiring->speed, "--speed chooses another");
	if (wiring->given.speed)
		return g_strdup_printf("The overlay sets the clock of %s to %d Hz, although %s.",
				       bus, wiring->speed, reason);
	wiring->speed = SPEED_AS_IT_IS;
	return g_strdup_printf("The clock of %s is left alone, since %s; %s.", bus, reason,
			       "--speed 400000 would set the fastest");
}
