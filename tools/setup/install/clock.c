// SPDX-License-Identifier: GPL-2.0-only
/* The I2C clock: what the controller can do, and whether others on the bus allow a faster one. */
#include "lib/options.h"
#include "lib/report.h"
#include "setup/install/bus.h"
#include "setup/install/clock.h"
#include "setup/install/fit.h"

#define PI_DEFAULT_I2C_HZ 100000
#define DESIGNWARE	  "designware-i2c"
#define DESIGNWARE_RATES  "100000|400000|1000000|3400000"

/* The controllers whose drivers do not take every rate, by a part of their compatible. */
static const struct {
	const char *compatible;
	const char *rates;
	int max;
} limits[] = {
	{ DESIGNWARE, DESIGNWARE_RATES },
	{ "kona-i2c", DESIGNWARE_RATES },
	{ "qcom,geni-i2c", "100000|400000|1000000" },
	{ "actions,s", "100000|400000" },
	{ "rzv2m-i2c", "100000|400000" },
	{ "qcom,i2c-qup", .max = 1000000 },
	{ "rockchip,", .max = 1000000 },
	{ "st,stm32", .max = 1000000 },
};

/* A tree without labels does not show the controller, but all of a Pi 5's are DesignWare's. */
static bool is_of_kind(const struct node *controller, const char *compatible)
{
	const char *model = node_get(devicetree_by_path("/"), "model", NULL) ?: "";

	if (node_has(controller, "compatible"))
		return node_mentions(controller, "compatible", compatible);
	return !strcmp(compatible, DESIGNWARE) &&
	       g_regex_match_simple("^Raspberry Pi (Compute Module )?5", model, G_REGEX_RAW, 0);
}

/* A controller that fails to probe takes all devices of its bus with it. */
void clock_check(const struct boot *boot, const struct wiring *wiring)
{
	const struct node *controller = bus_route(wiring).controller;
	g_autofree char *rate = g_strdup_printf("%d", wiring->speed);

	for (size_t i = 0; i < G_N_ELEMENTS(limits); i++) {
		if (!is_of_kind(controller, limits[i].compatible))
			continue;
		if (limits[i].rates && find_choice(rate, limits[i].rates) < 0)
			die("%s cannot run at %s Hz; its --speed can be %s\n" UNCHANGED,
			    wiring_controller(wiring), rate, limits[i].rates);
		if (limits[i].max && wiring->speed > limits[i].max)
			die("%s cannot run at %s Hz; its --speed can be up to %d\n" UNCHANGED,
			    wiring_controller(wiring), rate, limits[i].max);
	}
	if (!boot->is_running && find_choice(rate, DESIGNWARE_RATES) < 0)
		note("in a Pi 5 the bus would fail: there --speed can be " DESIGNWARE_RATES);
}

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
