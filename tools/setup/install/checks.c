// SPDX-License-Identifier: GPL-2.0-only
/* Whether an overlay would work on this system: all that --force skips. */
#include "lib/report.h"
#include "setup/boot/kernel.h"
#include "setup/install/bus.h"
#include "setup/install/checks.h"
#include "setup/install/clock.h"
#include "setup/install/fit.h"
#include "setup/overlay/properties.h"

static void check_driver(const struct wiring *wiring)
{
	const char *module = wiring_is_parallel(wiring) ? "ssd1306_bus_parallel" :
			     wiring_is_i2c(wiring) ? "ssd1306_bus_i2c" : "ssd1306_bus_spi";
	g_autofree char *newer = NULL;
	char *problem, *cure;

	if (kernel_has_module(module))
		return;
	newer = kernel_newer_with_module(module);
	if (newer) {
		note("the driver is built for Linux %s, not for the running kernel; %s", newer,
		     "the panel will work once that one boots");
		return;
	}
	problem = kernel_explain_missing(module, &cure);
	die("%s\ncure: %s\n" UNCHANGED, problem, cure);
}

/* One overlay that does not apply makes Armbian drop all the others too. */
static void check_armbian(const struct boot *boot, const struct wiring *wiring)
{
	if (!boot->is_running || !devicetree_has_labels())
		die("%s, so the overlay's labels cannot be checked, and one bad overlay %s\n%s",
		    boot->is_running ? "the running devicetree has no labels (__symbols__)" :
		    "this is not the running system", "makes Armbian drop them all", UNCHANGED);
	if (wiring->has_pi_pins)
		die("the default pins are a Raspberry Pi's; name this board's own\n" UNCHANGED);
	if (wiring_has_controller(wiring) && !wiring->controller)
		die("name the bus that the panel is wired to with --controller; this board has %s",
		    fit_bus_labels(wiring) ?: "none with a usual label");
}

/* i2c-bcm2835 claims that it can, but not for a single message, and a Pi 5's cannot at all. */
static void check_can_ignore_nak(const struct wiring *wiring)
{
	if (wiring->bus != BUS_I2C || !properties_find(wiring->properties, IGNORE_NAK) ||
	    node_mentions(bus_route(wiring).controller, "compatible", "i2c-gpio"))
		return;
	if (devicetree_is_raspberry_pi())
		die(PI_CANNOT_IGNORE_NAK "\n" UNCHANGED);
	note("not every I2C controller can ignore a NAK; if %s cannot, give --bus i2c-gpio",
	     wiring->controller);
}

/* installed is the path of the overlay that this one would replace. */
void check_fit(const struct boot *boot, const struct wiring *wiring, const char *installed)
{
	if (boot->is_running)
		check_driver(wiring);
	if (boot->loader == &armbian_loader)
		check_armbian(boot, wiring);
	if (devicetree_has_labels()) {
		fit_check_labels(wiring);
		fit_check_pin_groups(wiring, overlay_mentions(installed, "pinctrl-0") &&
				     overlay_mentions(installed, wiring_controller(wiring)));
	}
	fit_check_nothing_is_taken(wiring);
	check_can_ignore_nak(wiring);
	if (wiring->bus == BUS_I2C)
		clock_check(boot, wiring);
}
