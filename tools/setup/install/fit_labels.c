// SPDX-License-Identifier: GPL-2.0-only
/* Whether each label that the overlay names is in the devicetree, and of the right kind. */
#include "lib/report.h"
#include "setup/install/bus.h"
#include "setup/install/fit.h"

/* Return the labels that look like controllers of this bus, or NULL. */
char *fit_bus_labels(const struct wiring *wiring)
{
	return devicetree_list_labels(wiring->bus == BUS_I2C ?
				      "^(r_)?(i2c|twi)_?(\\d*|AO|[A-D])$" :
				      "^(r_)?(ec)?spi(cc)?\\d*$");
}

G_GNUC_NORETURN static void die_no_label(const char *label, const char *option, char *others)
{
	die("the running devicetree has no label '%s'; for %s it has %s", label, option,
	    others ?: "none that is usual");
}

static void check_pin(const struct pin *pin)
{
	const struct node *node = devicetree_by_label(pin->controller);
	long cells = node_cell(node, "#gpio-cells", 0);

	if (!node)
		die("the running devicetree has no label '%s' for pin %s; %s", pin->controller,
		    pin->name,
		    devicetree_by_label("pio") ? "name the pins of this board as in PC6" :
		    "name the GPIO controller with --gpio, or a Rockchip pin as in GPIO3_B5");
	if (cells < 0)
		die("'%s' is no GPIO controller in the running devicetree", pin->controller);
	if (cells != (pin->bank == NO_BANK ? 2 : 3))
		die("pin %s does not fit '%s', which takes %ld cells; %s", pin->name,
		    pin->controller, cells, cells == 3 ? "name it as in PC6" : "give its number");
}

static void check_bus(const struct wiring *wiring)
{
	const char *label = wiring_controller(wiring);
	const struct node *node = devicetree_by_label(label);
	g_autofree char *spidev = g_strdup_printf("spidev%d", wiring->chip_select);
	bool i2c = wiring->bus == BUS_I2C;

	if (!node)
		die_no_label(label, "--controller", fit_bus_labels(wiring));
	if (!bus_is_controller(node, i2c))
		die("'%s' is no %s controller in the running devicetree", label,
		    i2c ? "I2C" : "SPI");
	if (!i2c && !wiring->controller && !devicetree_by_label(spidev))
		die_no_label(spidev, "--controller", fit_bus_labels(wiring));
	if (!i2c && !node_has(node, "cs-gpios") && node_has(node, "num-cs") &&
	    wiring->chip_select >= node_cell(node, "num-cs", 0))
		die("%s has no chip select %d: it has %ld, from 0 on", label, wiring->chip_select,
		    node_cell(node, "num-cs", 0));
}

static void check_pin_group(const struct wiring *wiring, const char *label)
{
	const struct node *node = devicetree_by_label(label);

	if (!node)
		die_no_label(label, "--pinctrl", fit_list_pin_groups(wiring));
	if (node_has(node, "compatible"))
		die("'%s' is a device in the running devicetree, not a pin group", label);
}

static void check_pwm(const char *label)
{
	const struct node *node = devicetree_by_label(label);

	if (!node)
		die_no_label(label, "--pwm", devicetree_list_labels("^(r_)?pwm\\d*$"));
	if (node_cell(node, "#pwm-cells", 0) < 2)
		die("'%s' is no PWM controller with channels in the running devicetree", label);
}

void fit_check_labels(const struct wiring *wiring)
{
	if (wiring_has_controller(wiring))
		check_bus(wiring);
	if (wiring->pwm)
		check_pwm(wiring->pwm);
	for (char **label = wiring->pin_groups; label && *label; label++)
		check_pin_group(wiring, *label);
	for (int i = 0; i < PIN_COUNT; i++)
		if (wiring->pins[i].name)
			check_pin(&wiring->pins[i]);
	for (int i = PIN_ENCODER_A; i <= PIN_ENCODER_B; i++)
		if (wiring->pins[i].name && pin_lacks_interrupt(&wiring->pins[i]))
			die("pin %s has no interrupt, which an encoder needs; %s\n" UNCHANGED,
			    wiring->pins[i].name, "wire two buttons instead");
}
